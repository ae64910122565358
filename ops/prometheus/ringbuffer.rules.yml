groups:
  - name: ringbuffer
    rules:
      # A journal with named groups is judged group by group, since its own meters add them up. The alerts read these
      # four rules, which must therefore come first.
      - record: ringbuffer:named_groups
        expr: count without (group) (ringbuffer_group_lag{group!="default"})

      # As RingBufferListenerStalled has it for a ring.
      - record: ringbuffer:group_stalled
        expr: |
          (
            ringbuffer_group_busy_seconds > 60
            or
            ((ringbuffer_group_oldest_age_seconds > 300
                or (min_over_time(ringbuffer_group_lag[5m]) > 0
                  and increase(ringbuffer_group_dead_lettered_total[5m]) + increase(ringbuffer_group_failed_total[5m]) == 0))
              and ringbuffer_group_listeners > 0
              and increase(ringbuffer_group_handled_total[5m]) == 0
              unless ignoring (group) increase(ringbuffer_events_replayed_total[5m]) > 0)
          )
          and ignoring (group) ringbuffer:named_groups

      # Stalled or behind, for a reason of its own: it is paused, unread, retrying, hung, or in a call most of the time.
      - record: ringbuffer:group_at_fault
        expr: |
          (ringbuffer:group_stalled or ringbuffer_group_oldest_age_seconds > 300)
          and
          (ringbuffer_group_paused == 1
            or ringbuffer_group_listeners == 0
            or max_over_time(ringbuffer_group_retrying[5m]) > 0
            or ringbuffer_group_busy_seconds > 60
            or quantile_over_time(0.5, ringbuffer_group_busy_seconds[5m]) > 0)

      # No meter says which group comes after which. One that is idle beside a group at fault is taken to wait for that.
      - record: ringbuffer:group_excused
        expr: (ringbuffer_group_lag and ignoring (group) ringbuffer:group_at_fault) unless ringbuffer:group_at_fault

      # increase() cannot see what a counter gained before its first scrape, so a new series counts from 0.
      - alert: RingBufferLosingEvents
        expr: |
          (
            increase(ringbuffer_events_lost_total[5m]) > 0
            or (ringbuffer_events_lost_total > 0 unless last_over_time(ringbuffer_events_lost_total[1h] offset 5m))
          )
          unless
          (ringbuffer_events_lost_total{reason="overwritten"}
            and ignoring (reason, group) (ringbuffer_overwrite_expected == 1 or ringbuffer:named_groups))
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} is losing events ({{ $labels.reason }})"

      - alert: RingBufferGroupMissingEvents
        expr: |
          (
            increase(ringbuffer_group_missed_total[5m]) > 0
            or (ringbuffer_group_missed_total > 0 unless last_over_time(ringbuffer_group_missed_total[1h] offset 5m))
          )
          and ignoring (group) ringbuffer:named_groups
          unless ignoring (group) ringbuffer_overwrite_expected == 1
        labels:
          severity: warning
        annotations:
          summary: "Events of ring {{ $labels.ring }} are overwritten before group {{ $labels.group }} takes them"

      - alert: RingBufferDeadLettering
        expr: |
          increase(ringbuffer_events_dead_lettered_total[5m]) > 0
          or
          (ringbuffer_events_dead_lettered_total > 0
            unless last_over_time(ringbuffer_events_dead_lettered_total[1h] offset 5m))
        labels:
          severity: warning
        annotations:
          summary: "The listeners of ring {{ $labels.ring }} are giving up on events"

      # Lasts until somebody replays or discards them. Unless the ring is in a file, that must be before the next restart.
      - alert: RingBufferDeadLettersWaiting
        expr: ringbuffer_dead_letters > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} holds {{ $value }} dead letters"

      # That a journal is full is no news once a group is missing events.
      - alert: RingBufferNearlyFull
        expr: |
          ringbuffer_fill > 0.8
          unless (ringbuffer_overwrite_expected == 1 and ringbuffer_consumer_listeners == 0)
          unless ignoring (group) (increase(ringbuffer_group_missed_total[5m]) > 0 and ignoring (group) ringbuffer:named_groups)
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} is {{ $value | humanizePercentage }} full"

      - alert: RingBufferBacklogOld
        expr: ringbuffer_oldest_age_seconds > 300 unless ringbuffer_dead_letters > 0 unless ignoring (group) ringbuffer:named_groups
        labels:
          severity: warning
        annotations:
          summary: "The oldest event of ring {{ $labels.ring }} has waited {{ $value | humanizeDuration }}"

      # The minute lets a leader grow as old as the group that waits for it.
      - alert: RingBufferGroupBehind
        expr: |
          ringbuffer_group_oldest_age_seconds > 300
          and ignoring (group) ringbuffer:named_groups
          unless (ringbuffer:group_stalled or ringbuffer:group_excused)
          unless ignoring (group) (ringbuffer_dead_letters > 0 or ringbuffer_overwrite_expected == 1)
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "Group {{ $labels.group }} of ring {{ $labels.ring }} is {{ $value | humanizeDuration }} behind"

      # One call that hangs, or listeners that have had work for five minutes and finished none: retrying, paused or dead.
      # A busy overwriting ring never grows old, and shows that by its size.
      - alert: RingBufferListenerStalled
        expr: |
          (
            ringbuffer_consumer_busy_seconds > 60
            or
            ((ringbuffer_oldest_age_seconds > 300
                or (min_over_time(ringbuffer_size[5m]) > 0 and increase(ringbuffer_events_consumed_total[5m]) == 0))
              and ringbuffer_consumer_listeners > 0
              and increase(ringbuffer_events_handled_total[5m]) == 0
              and increase(ringbuffer_events_replayed_total[5m]) == 0)
          )
          unless ignoring (group) ringbuffer:named_groups
          or
          (ringbuffer:group_stalled unless ringbuffer:group_excused)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "The listener of {{ with $labels.group }}group {{ . }} of {{ end }}ring {{ $labels.ring }} is stalled"

      # Lasts until a restart.
      - alert: RingBufferFileFailed
        expr: ringbuffer_journal_failed == 1
        labels:
          severity: critical
        annotations:
          summary: "The file of ring {{ $labels.ring }} has failed, and writes are rejected"

      # The count is there from the first scrape and may equal the last run's, so increase() can miss it. It never falls, so
      # the uptime ends the alert.
      - alert: RingBufferFileDamaged
        expr: ringbuffer_journal_damaged > 0 unless ignoring (ring, mode) process_uptime_seconds > 3600
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} lost {{ $value }} events to damage in its file"
