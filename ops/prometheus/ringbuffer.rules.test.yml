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
      - { series: 'ringbuffer_overwrite_expected{ring="ticker",mode="overwrite"}', values: "0x22" }
      - { series: 'ringbuffer_events_lost_total{ring="history",mode="overwrite",reason="overwritten"}', values: "0+100x22" }
      - { series: 'ringbuffer_events_lost_total{ring="history",mode="overwrite",reason="rejected"}', values: "0 0 1x20" }
      - { series: 'ringbuffer_overwrite_expected{ring="history",mode="overwrite"}', values: "1x22" }
    alert_rule_test:
      - eval_time: 3m
        alertname: RingBufferLosingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: producer-consumer, reason: rejected }
            exp_annotations: { summary: "Ring orders is losing events (rejected)" }
          - exp_labels: { severity: warning, ring: ticker, mode: overwrite, reason: overwritten }
            exp_annotations: { summary: "Ring ticker is losing events (overwritten)" }
          - exp_labels: { severity: warning, ring: history, mode: overwrite, reason: rejected }
            exp_annotations: { summary: "Ring history is losing events (rejected)" }
      - { eval_time: 15m, alertname: RingBufferLosingEvents, exp_alerts: [] }

  - name: an old loss does not alert again after a gap in the scrapes
    interval: 1m
    input_series:
      - { series: 'ringbuffer_events_lost_total{ring="orders",mode="producer-consumer",reason="rejected"}', values: "5x10 stale _x10 5x10" }
    alert_rule_test:
      - { eval_time: 24m, alertname: RingBufferLosingEvents, exp_alerts: [] }

  - name: the batched inserts store 0 of 5,000, and overwrite 4,000 dead letters
    interval: 1m
    input_series:
      - { series: 'ringbuffer_events_handled_total{ring="views",mode="producer-consumer"}', values: "0x20" }
      - { series: 'ringbuffer_events_dead_lettered_total{ring="views",mode="producer-consumer"}', values: "0 0 5000x20" }
      - { series: 'ringbuffer_events_lost_total{ring="bad-views",mode="overwrite",reason="overwritten"}', values: "0 0 4000x20" }
      - { series: 'ringbuffer_events_handled_total{ring="bad-views",mode="overwrite"}', values: "0x20" }
      - { series: 'ringbuffer_overwrite_expected{ring="bad-views",mode="overwrite"}', values: "0x20" }
      - { series: 'ringbuffer_dead_letters{ring="bad-views",mode="overwrite"}', values: "0 0 1000x20" }
      - { series: 'ringbuffer_fill{ring="bad-views",mode="overwrite"}', values: "0 0 1x20" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="bad-views",mode="overwrite"}', values: "0 0 0+60x20" }
    alert_rule_test:
      - eval_time: 4m
        alertname: RingBufferDeadLettering
        exp_alerts:
          - exp_labels: { severity: warning, ring: views, mode: producer-consumer }
            exp_annotations: { summary: "The listeners of ring views are giving up on events" }
      - eval_time: 4m
        alertname: RingBufferLosingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: bad-views, mode: overwrite, reason: overwritten }
            exp_annotations: { summary: "Ring bad-views is losing events (overwritten)" }
      - eval_time: 10m
        alertname: RingBufferDeadLettersWaiting
        exp_alerts:
          - exp_labels: { severity: warning, ring: bad-views, mode: overwrite }
            exp_annotations: { summary: "Ring bad-views holds 1000 dead letters" }
      - eval_time: 10m
        alertname: RingBufferNearlyFull
        exp_alerts:
          - exp_labels: { severity: warning, ring: bad-views, mode: overwrite }
            exp_annotations: { summary: "Ring bad-views is 100% full" }
      - { eval_time: 10m, alertname: RingBufferBacklogOld, exp_alerts: [] }
      - { eval_time: 15m, alertname: RingBufferDeadLettering, exp_alerts: [] }
      - { eval_time: 15m, alertname: RingBufferLosingEvents, exp_alerts: [] }

  - name: the same, before the first scrape
    interval: 1m
    input_series:
      - { series: 'ringbuffer_events_handled_total{ring="views",mode="producer-consumer"}', values: "0x20" }
      - { series: 'ringbuffer_events_dead_lettered_total{ring="views",mode="producer-consumer"}', values: "5000x20" }
      - { series: 'ringbuffer_events_lost_total{ring="bad-views",mode="overwrite",reason="overwritten"}', values: "4000x20" }
      - { series: 'ringbuffer_events_handled_total{ring="bad-views",mode="overwrite"}', values: "0x20" }
      - { series: 'ringbuffer_overwrite_expected{ring="bad-views",mode="overwrite"}', values: "0x20" }
      - { series: 'ringbuffer_dead_letters{ring="bad-views",mode="overwrite"}', values: "1000x20" }
      - { series: 'ringbuffer_fill{ring="bad-views",mode="overwrite"}', values: "1x20" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="bad-views",mode="overwrite"}', values: "0+60x20" }
    alert_rule_test:
      - eval_time: 4m
        alertname: RingBufferDeadLettering
        exp_alerts:
          - exp_labels: { severity: warning, ring: views, mode: producer-consumer }
            exp_annotations: { summary: "The listeners of ring views are giving up on events" }
      - eval_time: 4m
        alertname: RingBufferLosingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: bad-views, mode: overwrite, reason: overwritten }
            exp_annotations: { summary: "Ring bad-views is losing events (overwritten)" }
      - { eval_time: 15m, alertname: RingBufferDeadLettering, exp_alerts: [] }
      - { eval_time: 15m, alertname: RingBufferLosingEvents, exp_alerts: [] }

  - name: a listener has failed ever since start-up, on one event in hand
    interval: 1m
    input_series:
      - { series: 'ringbuffer_oldest_age_seconds{ring="orders",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="orders",mode="mpmc"}', values: "1x10" }
      - { series: 'ringbuffer_events_handled_total{ring="orders",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="orders",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_size{ring="orders",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_consumer_busy_seconds{ring="orders",mode="mpmc"}', values: "0x10" }
    alert_rule_test:
      - { eval_time: 4m, alertname: RingBufferListenerStalled, exp_alerts: [] }
      - eval_time: 8m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: orders, mode: mpmc }
            exp_annotations: { summary: "The listener of ring orders is stalled" }
      - eval_time: 8m
        alertname: RingBufferBacklogOld
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: mpmc }
            exp_annotations: { summary: "The oldest event of ring orders has waited 8m 0s" }

  - name: a paused listener stalls although its ring is lapped, and so stays young
    interval: 1m
    input_series:
      - { series: 'ringbuffer_oldest_age_seconds{ring="ticker",mode="overwrite"}', values: "1x10" }
      - { series: 'ringbuffer_size{ring="ticker",mode="overwrite"}', values: "64x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="ticker",mode="overwrite"}', values: "1x10" }
      - { series: 'ringbuffer_events_consumed_total{ring="ticker",mode="overwrite"}', values: "0x10" }
      - { series: 'ringbuffer_events_handled_total{ring="ticker",mode="overwrite"}', values: "0x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="ticker",mode="overwrite"}', values: "0x10" }
    alert_rule_test:
      - eval_time: 8m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: ticker, mode: overwrite }
            exp_annotations: { summary: "The listener of ring ticker is stalled" }

  - name: a ring that stays nearly full alerts, but not a spike or a history
    interval: 1m
    input_series:
      - { series: 'ringbuffer_fill{ring="orders",mode="producer-consumer"}', values: "0.9x5" }
      - { series: 'ringbuffer_overwrite_expected{ring="orders",mode="producer-consumer"}', values: "0x5" }
      - { series: 'ringbuffer_fill{ring="spike",mode="mpmc"}', values: "0 0 0 1 1 0" }
      - { series: 'ringbuffer_fill{ring="history",mode="mpmc"}', values: "1x5" }
      - { series: 'ringbuffer_overwrite_expected{ring="history",mode="mpmc"}', values: "1x5" }
      - { series: 'ringbuffer_consumer_listeners{ring="history",mode="mpmc"}', values: "0x5" }
      - { series: 'ringbuffer_fill{ring="conflating",mode="mpmc"}', values: "1x5" }
      - { series: 'ringbuffer_overwrite_expected{ring="conflating",mode="mpmc"}', values: "1x5" }
      - { series: 'ringbuffer_consumer_listeners{ring="conflating",mode="mpmc"}', values: "1x5" }
    alert_rule_test:
      - eval_time: 4m
        alertname: RingBufferNearlyFull
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: producer-consumer }
            exp_annotations: { summary: "Ring orders is 90% full" }
          - exp_labels: { severity: warning, ring: conflating, mode: mpmc }
            exp_annotations: { summary: "Ring conflating is 100% full" }

  - name: a hung call and a listener that has stopped working stall, but not a slow, replaying, idle or absent one
    interval: 1m
    input_series:
      - { series: 'ringbuffer_consumer_busy_seconds{ring="hung",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_consumer_busy_seconds{ring="slow",mode="mpmc"}', values: "2x10" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="paused",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="paused",mode="mpmc"}', values: "1x10" }
      - { series: 'ringbuffer_events_handled_total{ring="paused",mode="mpmc"}', values: "6x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="paused",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="slow",mode="mpmc"}', values: "400x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="slow",mode="mpmc"}', values: "1x10" }
      - { series: 'ringbuffer_events_handled_total{ring="slow",mode="mpmc"}', values: "6+7x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="slow",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="replaying",mode="mpmc"}', values: "400x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="replaying",mode="mpmc"}', values: "1x10" }
      - { series: 'ringbuffer_events_handled_total{ring="replaying",mode="mpmc"}', values: "6x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="replaying",mode="mpmc"}', values: "0+9x10" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="idle",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="idle",mode="mpmc"}', values: "1x10" }
      - { series: 'ringbuffer_events_handled_total{ring="idle",mode="mpmc"}', values: "6x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="idle",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="unread",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="unread",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_events_handled_total{ring="unread",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="unread",mode="mpmc"}', values: "0x10" }
    alert_rule_test:
      - eval_time: 8m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: hung, mode: mpmc }
            exp_annotations: { summary: "The listener of ring hung is stalled" }
          - exp_labels: { severity: critical, ring: paused, mode: mpmc }
            exp_annotations: { summary: "The listener of ring paused is stalled" }

  - name: a slow group is behind, but not the one that waits for it, one that keeps up, or the ring
    interval: 1m
    input_series:
      - { series: 'ringbuffer_oldest_age_seconds{ring="orders",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="db"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="db"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="db"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="db"}', values: "0+5x10" }
      - { series: 'ringbuffer_group_busy_seconds{ring="orders",mode="mpmc",group="db"}', values: "2x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="mail"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="mail"}', values: "1+60x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="mail"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="mail"}', values: "0+5x10" }
      - { series: 'ringbuffer_group_busy_seconds{ring="orders",mode="mpmc",group="mail"}', values: "0x6 0.01 0x2" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="audit"}', values: "3x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="audit"}', values: "0x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="audit"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="audit"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_busy_seconds{ring="orders",mode="mpmc",group="audit"}', values: "0.01x10" }
    alert_rule_test:
      - { eval_time: 5m, alertname: RingBufferGroupBehind, exp_alerts: [] }
      - eval_time: 8m
        alertname: RingBufferGroupBehind
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: mpmc, group: db }
            exp_annotations: { summary: "Group db of ring orders is 8m 0s behind" }
      - { eval_time: 8m, alertname: RingBufferBacklogOld, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferListenerStalled, exp_alerts: [] }

  - name: a group that retries, hangs or does nothing is one alert, although another group keeps the sums rising
    interval: 1m
    input_series:
      - { series: 'ringbuffer_oldest_age_seconds{ring="orders",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_events_handled_total{ring="orders",mode="mpmc"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="db"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="db"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="db"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_retrying{ring="orders",mode="mpmc",group="db"}', values: "1x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="mail"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="mail"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="mail"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="mail"}', values: "0x10" }
      - { series: 'ringbuffer_group_retrying{ring="orders",mode="mpmc",group="mail"}', values: "0x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="audit"}', values: "0x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="audit"}', values: "0x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="audit"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="audit"}', values: "0+100x10" }
      - { series: 'ringbuffer_consumer_busy_seconds{ring="hung",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_lag{ring="hung",mode="mpmc",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_busy_seconds{ring="hung",mode="mpmc",group="db"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_lag{ring="dead",mode="mpmc",group="db"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="dead",mode="mpmc",group="db"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_listeners{ring="dead",mode="mpmc",group="db"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="dead",mode="mpmc",group="db"}', values: "0x10" }
    alert_rule_test:
      - eval_time: 4m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: hung, mode: mpmc, group: db }
            exp_annotations: { summary: "The listener of group db of ring hung is stalled" }
      - eval_time: 8m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: orders, mode: mpmc, group: db }
            exp_annotations: { summary: "The listener of group db of ring orders is stalled" }
          - exp_labels: { severity: critical, ring: hung, mode: mpmc, group: db }
            exp_annotations: { summary: "The listener of group db of ring hung is stalled" }
          - exp_labels: { severity: critical, ring: dead, mode: mpmc, group: db }
            exp_annotations: { summary: "The listener of group db of ring dead is stalled" }
      - { eval_time: 8m, alertname: RingBufferGroupBehind, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferBacklogOld, exp_alerts: [] }

  - name: a group that nobody reads is behind, and does not make idle or replaying listeners look stalled
    interval: 1m
    input_series:
      - { series: 'ringbuffer_oldest_age_seconds{ring="orders",mode="mpmc"}', values: "0+60x10" }
      - { series: 'ringbuffer_consumer_listeners{ring="orders",mode="mpmc"}', values: "1x10" }
      - { series: 'ringbuffer_events_handled_total{ring="orders",mode="mpmc"}', values: "6x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="orders",mode="mpmc"}', values: "0x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="default"}', values: "6x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="default"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="default"}', values: "0x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="default"}', values: "0x10" }
      - { series: 'ringbuffer_group_lag{ring="orders",mode="mpmc",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="orders",mode="mpmc",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_listeners{ring="orders",mode="mpmc",group="db"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="orders",mode="mpmc",group="db"}', values: "6x10" }
      - { series: 'ringbuffer_events_replayed_total{ring="replaying",mode="mpmc"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_lag{ring="replaying",mode="mpmc",group="db"}', values: "6x10" }
      - { series: 'ringbuffer_group_listeners{ring="replaying",mode="mpmc",group="db"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="replaying",mode="mpmc",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_dead_lettered_total{ring="replaying",mode="mpmc",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_failed_total{ring="replaying",mode="mpmc",group="db"}', values: "0x10" }
    alert_rule_test:
      - eval_time: 8m
        alertname: RingBufferGroupBehind
        exp_alerts:
          - exp_labels: { severity: warning, ring: orders, mode: mpmc, group: default }
            exp_annotations: { summary: "Group default of ring orders is 8m 0s behind" }
      - { eval_time: 8m, alertname: RingBufferListenerStalled, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferBacklogOld, exp_alerts: [] }

  - name: a lapped group misses events, also before the first scrape, and stalls if it is paused; a history misses none
    interval: 1m
    input_series:
      - { series: 'ringbuffer_events_lost_total{ring="feed",mode="overwrite",reason="overwritten"}', values: "0+100x10" }
      - { series: 'ringbuffer_overwrite_expected{ring="feed",mode="overwrite"}', values: "0x10" }
      - { series: 'ringbuffer_fill{ring="feed",mode="overwrite"}', values: "1x10" }
      - { series: 'ringbuffer_group_lag{ring="feed",mode="overwrite",group="mail"}', values: "64x10" }
      - { series: 'ringbuffer_group_missed_total{ring="feed",mode="overwrite",group="mail"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="feed",mode="overwrite",group="mail"}', values: "1x10" }
      - { series: 'ringbuffer_group_listeners{ring="feed",mode="overwrite",group="mail"}', values: "1x10" }
      - { series: 'ringbuffer_group_paused{ring="feed",mode="overwrite",group="mail"}', values: "1x10" }
      - { series: 'ringbuffer_group_handled_total{ring="feed",mode="overwrite",group="mail"}', values: "0x10" }
      - { series: 'ringbuffer_group_dead_lettered_total{ring="feed",mode="overwrite",group="mail"}', values: "0x10" }
      - { series: 'ringbuffer_group_failed_total{ring="feed",mode="overwrite",group="mail"}', values: "0x10" }
      - { series: 'ringbuffer_group_lag{ring="feed",mode="overwrite",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_missed_total{ring="feed",mode="overwrite",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_lag{ring="early",mode="overwrite",group="db"}', values: "0x10" }
      - { series: 'ringbuffer_group_missed_total{ring="early",mode="overwrite",group="db"}', values: "7x10" }
      - { series: 'ringbuffer_events_lost_total{ring="history",mode="overwrite",reason="overwritten"}', values: "0+100x10" }
      - { series: 'ringbuffer_overwrite_expected{ring="history",mode="overwrite"}', values: "1x10" }
      - { series: 'ringbuffer_group_lag{ring="history",mode="overwrite",group="spare"}', values: "64x10" }
      - { series: 'ringbuffer_group_missed_total{ring="history",mode="overwrite",group="spare"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="history",mode="overwrite",group="spare"}', values: "0+60x10" }
    alert_rule_test:
      - eval_time: 3m
        alertname: RingBufferGroupMissingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: feed, mode: overwrite, group: mail }
            exp_annotations: { summary: "Events of ring feed are overwritten before group mail takes them" }
          - exp_labels: { severity: warning, ring: early, mode: overwrite, group: db }
            exp_annotations: { summary: "Events of ring early are overwritten before group db takes them" }
      - eval_time: 8m
        alertname: RingBufferGroupMissingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: feed, mode: overwrite, group: mail }
            exp_annotations: { summary: "Events of ring feed are overwritten before group mail takes them" }
      - eval_time: 8m
        alertname: RingBufferListenerStalled
        exp_alerts:
          - exp_labels: { severity: critical, ring: feed, mode: overwrite, group: mail }
            exp_annotations: { summary: "The listener of group mail of ring feed is stalled" }
      - { eval_time: 8m, alertname: RingBufferLosingEvents, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferNearlyFull, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferGroupBehind, exp_alerts: [] }

  - name: a journal with the default group alone alerts like any ring
    interval: 1m
    input_series:
      - { series: 'ringbuffer_events_lost_total{ring="feed",mode="overwrite",reason="overwritten"}', values: "0+100x10" }
      - { series: 'ringbuffer_oldest_age_seconds{ring="feed",mode="overwrite"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_lag{ring="feed",mode="overwrite",group="default"}', values: "64x10" }
      - { series: 'ringbuffer_group_missed_total{ring="feed",mode="overwrite",group="default"}', values: "0+100x10" }
      - { series: 'ringbuffer_group_oldest_age_seconds{ring="feed",mode="overwrite",group="default"}', values: "0+60x10" }
      - { series: 'ringbuffer_group_busy_seconds{ring="feed",mode="overwrite",group="default"}', values: "0+60x10" }
    alert_rule_test:
      - eval_time: 8m
        alertname: RingBufferLosingEvents
        exp_alerts:
          - exp_labels: { severity: warning, ring: feed, mode: overwrite, reason: overwritten }
            exp_annotations: { summary: "Ring feed is losing events (overwritten)" }
      - eval_time: 8m
        alertname: RingBufferBacklogOld
        exp_alerts:
          - exp_labels: { severity: warning, ring: feed, mode: overwrite }
            exp_annotations: { summary: "The oldest event of ring feed has waited 8m 0s" }
      - { eval_time: 8m, alertname: RingBufferGroupMissingEvents, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferGroupBehind, exp_alerts: [] }
      - { eval_time: 8m, alertname: RingBufferListenerStalled, exp_alerts: [] }

  - name: a failed file alerts at once and without any write, until a restart
    interval: 1m
    input_series:
      - { series: 'ringbuffer_journal_failed{ring="orders",mode="producer-consumer"}', values: "0 0 1x20 0x5" }
      - { series: 'ringbuffer_journal_failed{ring="failed",mode="overwrite"}', values: "0x28" }
    alert_rule_test:
      - { eval_time: 1m, alertname: RingBufferFileFailed, exp_alerts: [] }
      - eval_time: 2m
        alertname: RingBufferFileFailed
        exp_alerts: &failed
          - exp_labels: { severity: critical, ring: orders, mode: producer-consumer }
            exp_annotations: { summary: "The file of ring orders has failed, and writes are rejected" }
      - { eval_time: 22m, alertname: RingBufferFileFailed, exp_alerts: *failed }
      - { eval_time: 23m, alertname: RingBufferFileFailed, exp_alerts: [] }

  - name: damage alerts for an hour after each start of that instance, also if the count is the same as before
    interval: 1m
    input_series:
      - { series: 'ringbuffer_journal_damaged{instance="a",ring="orders",mode="producer-consumer"}', values: "3x80" }
      - { series: 'ringbuffer_events_lost_total{instance="a",ring="orders",mode="producer-consumer",reason="discarded"}', values: "3x80" }
      - { series: 'process_uptime_seconds{instance="a"}', values: "10+60x69 10+60x10" }
      - { series: 'ringbuffer_journal_damaged{instance="b",ring="orders",mode="producer-consumer"}', values: "0x80" }
      - { series: 'process_uptime_seconds{instance="b"}', values: "9000+60x80" }
    alert_rule_test:
      - eval_time: 0m
        alertname: RingBufferFileDamaged
        exp_alerts: &damaged
          - exp_labels: { severity: warning, instance: a, ring: orders, mode: producer-consumer }
            exp_annotations: { summary: "Ring orders lost 3 events to damage in its file" }
      - { eval_time: 59m, alertname: RingBufferFileDamaged, exp_alerts: *damaged }
      - { eval_time: 61m, alertname: RingBufferFileDamaged, exp_alerts: [] }
      - { eval_time: 71m, alertname: RingBufferFileDamaged, exp_alerts: *damaged }
      - { eval_time: 71m, alertname: RingBufferLosingEvents, exp_alerts: [] }

  - name: without the uptime, damage alerts for as long as the process runs
    interval: 1m
    input_series:
      - { series: 'ringbuffer_journal_damaged{instance="a",ring="orders",mode="producer-consumer"}', values: "3x80" }
    alert_rule_test:
      - { eval_time: 80m, alertname: RingBufferFileDamaged, exp_alerts: *damaged }
