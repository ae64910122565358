create table orders (id bigint primary key, product varchar(100) not null, quantity int not null);
