-- The key ring of ASP.NET Core's data protection, which every silo shares. Of silos that make a key on the same day, the first wins.
create table ist.browser_keys (made date primary key, element text not null);

-- The cookies of release 0.1.0 cannot be read any more. A session now also ends with the provider's key that vouched for it.
delete from ist.sessions;
alter table ist.sessions add column provider_key bytea not null default '';
