create table orders (product varchar(64));
create table audit (product varchar(64) check (product <> 'unauditable'));
