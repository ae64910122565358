groups:
  - name: ringbuffer
    rules:
      # increase() cannot see what a counter gained before its first scrape, so a new series counts from 0.
      - alert: RingBufferLosingEvents
        expr: |
          (
            increase(ringbuffer_events_lost_total[5m]) > 0
            or (ringbuffer_events_lost_total > 0 unless last_over_time(ringbuffer_events_lost_total[1h] offset 5m))
          )
          unless
          (ringbuffer_events_lost_total{reason="overwritten"} and ignoring (reason) ringbuffer_overwrite_expected == 1)
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} is losing events ({{ $labels.reason }})"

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

      # Lasts until somebody replays or discards them, which must be before the next restart.
      - alert: RingBufferDeadLettersWaiting
        expr: ringbuffer_dead_letters > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} holds {{ $value }} dead letters"

      - alert: RingBufferNearlyFull
        expr: ringbuffer_fill > 0.8 unless (ringbuffer_overwrite_expected == 1 and ringbuffer_consumer_listeners == 0)
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} is {{ $value | humanizePercentage }} full"

      - alert: RingBufferBacklogOld
        expr: ringbuffer_oldest_age_seconds > 300 unless ringbuffer_dead_letters > 0
        labels:
          severity: warning
        annotations:
          summary: "The oldest event of ring {{ $labels.ring }} has waited {{ $value | humanizeDuration }}"

      # One call that hangs, or listeners that have had work for five minutes and finished none: retrying, paused or dead.
      # A busy overwriting ring never grows old, and shows that by its size.
      - alert: RingBufferListenerStalled
        expr: |
          ringbuffer_consumer_busy_seconds > 60
          or
          ((ringbuffer_oldest_age_seconds > 300
              or (min_over_time(ringbuffer_size[5m]) > 0 and increase(ringbuffer_events_consumed_total[5m]) == 0))
            and ringbuffer_consumer_listeners > 0
            and increase(ringbuffer_events_handled_total[5m]) == 0
            and increase(ringbuffer_events_replayed_total[5m]) == 0)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "The listener of ring {{ $labels.ring }} is stalled"
