create table orders (id bigint primary key, product varchar(100) not null, quantity int not null);
create table prices (product varchar(100) primary key, cents int not null);
insert into prices values ('tea', 250), ('coffee', 320), ('cocoa', 290);
