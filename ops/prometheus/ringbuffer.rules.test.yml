# promtool test rules ops/prometheus/ringbuffer.rules.test.yml
rule_files: [ringbuffer.rules.yml]
evaluation_interval: 1m

tests:
  - name: loss alerts, except the overwriting of a history, and ends when the loss does
    interval: 1m
    input_series:
      - { series: 'ringbuffer_events_lost_total{ring="orders",mode="producer-consumer",reason="rejected"}', values: "0 0 5x20" }
      - { series: 'ringbuffer_events_lost_total{ring="orders",mode="producer-consumer",reason="failed"}', values: "0x22" }
      - { series: 'ringbuffer_events_lost_total{ring="ticker",mode="overwrite",reason="overwritten"}', values: "0 0 5x20" }
      - { series: 'ringbuffer_events_handled_total{ring="ticker",mode="overwrite"}', values: "1+9x22" }
      - { series: 'ringbuffer_events_lost_total{ring="history",mode="overwrite",reason="overwritten"}', values: "0+100x22" }
      - { series: 'ringbuffer_events_handled_total{ring="history",mode="overwrite"}', values: "0x22" }
    alert_rule_test:
      - eval_time: 3m
        alertname: RingBufferLosingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: producer-consumer, reason: rejected }
            exp_annotations: { summary: "Ring orders is losing events (rejected)" }
          - exp_labels: { severity: warning, ring: ticker, mode: overwrite, reason: overwritten }
            exp_annotations: { summary: "Ring ticker is losing events (overwritten)" }
      - { eval_time: 15m, alertname: RingBufferLosingEvents, exp_alerts: [] }

  - name: a ring that stays nearly full alerts, but not a spike or a history
    interval: 1m
    input_series:
      - { series: 'ringbuffer_fill{ring="orders",mode="producer-consumer"}', values: "0.9x5" }
      - { series: 'ringbuffer_events_handled_total{ring="orders",mode="producer-consumer"}', values: "0x5" }
      - { series: 'ringbuffer_fill{ring="spike",mode="mpmc"}', values: "0 0 0 1 1 0" }
      - { series: 'ringbuffer_fill{ring="history",mode="overwrite"}', values: "0.9x5" }
      - { series: 'ringbuffer_events_handled_total{ring="history",mode="overwrite"}', values: "0x5" }
      - { series: 'ringbuffer_fill{ring="hatring",mode="mpmc"}', values: "1x5" }
      - { series: 'ringbuffer_events_handled_total{ring="hatring",mode="mpmc"}', values: "0x5" }
      - { series: 'ringbuffer_events_lost_total{ring="hatring",mode="mpmc",reason="overwritten"}', values: "1+1x5" }
    alert_rule_test:
      - eval_time: 4m
        alertname: RingBufferNearlyFull
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: producer-consumer }
            exp_annotations: { summary: "Ring orders is 90% full" }

  - name: a hung call and a listener that takes nothing alert, but not a busy one
    interval: 1m
    input_series:
      - { series: 'ringbuffer_consumer_busy_seconds{ring="hung",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_size{ring="retrying",mode="mpmc"}', values: "5x10" }
      - { series: 'ringbuffer_events_consumed_total{ring="retrying",mode="mpmc"}', values: "7x10" }
      - { series: 'ringbuffer_events_handled_total{ring="retrying",mode="mpmc"}', values: "6x10" }
      - { series: 'ringbuffer_consumer_busy_seconds{ring="busy",mode="mpmc"}', values: "2x10" }
      - { series: 'ringbuffer_size{ring="busy",mode="mpmc"}', values: "5x10" }
      - { series: 'ringbuffer_events_consumed_total{ring="busy",mode="mpmc"}', values: "7+7x10" }
      - { series: 'ringbuffer_events_handled_total{ring="busy",mode="mpmc"}', values: "6+7x10" }
    alert_rule_test:
      - eval_time: 8m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: hung, mode: mpmc }
            exp_annotations: { summary: "The listener of ring hung is stalled" }
          - exp_labels: { severity: critical, ring: retrying, mode: mpmc }
            exp_annotations: { summary: "The listener of ring retrying is stalled" }
