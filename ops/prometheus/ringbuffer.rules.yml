groups:
  - name: ringbuffer
    rules:
      # A ring that nobody reads is a history, and overwriting is its job.
      - alert: RingBufferLosingEvents
        expr: |
          increase(ringbuffer_events_lost_total{reason!="overwritten"}[5m]) > 0
          or
          (increase(ringbuffer_events_lost_total{reason="overwritten"}[5m]) > 0
            and ignoring (reason) ringbuffer_events_handled_total > 0)
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} is losing events ({{ $labels.reason }})"

      - alert: RingBufferNearlyFull
        expr: |
          ringbuffer_fill > 0.8
          unless
          (ringbuffer_events_handled_total == 0
            and ignoring (reason)
            (ringbuffer_fill{mode="overwrite"} or ringbuffer_events_lost_total{reason="overwritten"} > 0))
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "Ring {{ $labels.ring }} is {{ $value | humanizePercentage }} full"

      # One call that hangs, or a listener that once worked and now takes nothing: retrying, paused or dead.
      - alert: RingBufferListenerStalled
        expr: |
          ringbuffer_consumer_busy_seconds > 60
          or
          (min_over_time(ringbuffer_size[5m]) > 0
            and increase(ringbuffer_events_consumed_total[5m]) == 0
            and ringbuffer_events_handled_total > 0)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "The listener of ring {{ $labels.ring }} is stalled"
