create table if not exists orders (id bigint primary key, product varchar(100) not null, quantity int not null);
create table if not exists prices (product varchar(100) primary key, cents int not null);
merge into prices key (product) values ('tea', 250), ('coffee', 320), ('cocoa', 290);
