ringbuffer:
  rings:
    orders:
      mode: producer-consumer
      capacity: 8192
      type: dev.ringbuffer.demo.Order
      consumer: { batch-size: 500, max-delay: 50ms, max-attempts: 3, dead-letter: failed }
      journal.enabled: true
      groups:
        mail: { after: db, max-attempts: -1 }
    ticker: { mode: overwrite, capacity: 2048 }
    failed: { mode: overwrite, capacity: 1000, expose-events: true }
    receipts:
      mode: mpmc
      capacity: 4096
      consumer: { concurrency: 4 }
    requests: { mode: overwrite, capacity: 100, expose-events: true }
    trace:
      mode: overwrite
      records: { memory: 256KB, max-length: 512B, lanes: 2 }
      expose-events: true
    prices:
      mode: request-response
      capacity: 256
      consumer: { max-delay: 5ms }
    readings:
      capacity: 16384
      consumer: { order-by: device, concurrency: 4 }
    latest: { conflate-by: device, capacity: 100, expose-events: true }

# The demo has no login and lets visitors pause and clear rings, so it listens on this machine only.
server.address: 127.0.0.1

spring.mvc.problemdetails.enabled: true

management:
  endpoints.web.exposure.include: health, metrics, prometheus, ringbuffers, ringdashboard
  endpoint.ringbuffers.access: unrestricted
  endpoint.health.show-details: always
