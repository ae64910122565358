create table views (id uuid primary key, path varchar(10), at timestamp with time zone);
create table customers (id bigint primary key, name varchar(100));
insert into customers values (1, 'Cocoa Ltd'), (2, 'Tea Ltd');
create table positions (vehicle varchar(20) primary key, latitude float8, longitude float8);
