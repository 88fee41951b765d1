-- The only way in which our queries reach Marten's tables. Each stream has one row with is_head, whose version is the number of events
-- that Marten says it has, and one row for each event. A query that asks for one kind of row reads only that table, by its index.
create view ist.stream_rows as
select * from (
  select id as stream, true as is_head, version, null::varchar(500) as type, null::bytea as bytes from ist.mt_streams
  union all
  select stream_id, false, version, type, bdata from ist.mt_events
) as every_row
-- After a write that lost a race, Marten fills the gap in its sequence with tombstones, which are no events of ours.
where stream <> 'mt_tombstone';

-- Makes writers wait until the transaction ends. Locking the view would lock the streams too, and could deadlock with a writer.
create function ist.lock_events() returns void language plpgsql as $$
begin
  lock table ist.mt_events in exclusive mode;
end
$$;

-- A role keeps on the view the rights that it has on the events.
do $$
declare
  held record;
begin
  for held in select grantee, privilege_type from pg_class, aclexplode(relacl) where oid = 'ist.mt_events'::regclass loop
    execute format('grant %s on ist.stream_rows to %s',
      held.privilege_type, case held.grantee when 0 then 'public' else held.grantee::regrole::text end);
  end loop;
end
$$;
