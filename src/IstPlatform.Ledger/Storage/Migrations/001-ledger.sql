-- The tables of release 0.1.0. Marten's own script runs first. docs/ledger-format.md describes each table.

-- A review's streams are found by a range of ids, which needs byte order.
alter table ist.mt_streams alter column id type varchar collate "C";
alter table ist.mt_events alter column stream_id type varchar collate "C";

create table ist.schema_version (version integer not null);

create table ist.artifacts (
  review text collate "C" not null,
  hash bytea not null,
  size integer not null,
  brotli bytea not null,
  primary key (review, hash)
);
alter table ist.artifacts alter column brotli set storage external;

create function ist.refuse_change() returns trigger language plpgsql as $$
begin
  raise exception 'the ledger is append-only: % on % is refused', tg_op, tg_table_name using errcode = 'restrict_violation';
end
$$;
create trigger append_only before update or delete or truncate on ist.mt_events for each statement execute function ist.refuse_change();
create trigger append_only before update or delete or truncate on ist.artifacts for each statement execute function ist.refuse_change();
create trigger append_only before delete or truncate on ist.mt_streams for each statement execute function ist.refuse_change();

-- Projections of the events: see QueryTables.
create table ist.reviews (id text collate "C" primary key, name text collate "C" not null, owner text not null, imported boolean not null);
create index on ist.reviews (name);
create unique index on ist.reviews (name, owner) where not imported;
create table ist.grants (review text collate "C" not null, principal text not null, role integer not null, primary key (review, principal));
create table ist.operations (
  id text collate "C" primary key,
  review text collate "C" not null,
  started timestamptz not null,
  actor text not null,
  host bigint not null,
  ended boolean not null
);
create index on ist.operations (started, id);
create index on ist.operations (actor) where not ended;
create table ist.results (id text collate "C" not null, review text collate "C" not null, key bytea not null, primary key (id, review, key));
create table ist.unsealed (stream text collate "C" not null, version bigint not null, head bytea not null, primary key (stream, version));

-- Not part of any review's history.
create table ist.tokens (
  id text collate "C" primary key,
  hash bytea not null unique,
  name text not null,
  admin boolean not null,
  first boolean unique,
  created timestamptz not null default now(),
  revoked timestamptz
);
create table ist.sessions (hash bytea primary key, name text not null, admin boolean not null, token bytea not null, expires timestamptz not null);
create unlogged table ist.progress (operation text collate "C" primary key, report bytea not null);
