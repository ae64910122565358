# Holds the rings' files and the database. H2 wants a path that is absolute or starts with a dot.
demo.directory: ./demo-data

ringbuffer:
  rings:
    orders:
      mode: producer-consumer
      capacity: 8192
      type: dev.ringbuffer.demo.Order
      journal: { directory: "${demo.directory}", size: 8MB }
      # Orders wait out an outage in the file. Only those that the database refuses become dead letters.
      consumer:
        batch-size: 500
        max-delay: 50ms
        max-attempts: -1
        max-backoff: 2s
        give-up-on: org.springframework.dao.DataIntegrityViolationException
        dead-letter: failed
      groups:
        mail: { after: db }
    ticker: { mode: overwrite, capacity: 2048 }
    failed:
      mode: overwrite
      capacity: 1000
      journal: { directory: "${demo.directory}", size: 2MB }
      expose-events: true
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

spring:
  mvc.problemdetails.enabled: true
  sql.init.mode: always
  datasource:
    # Without WRITE_DELAY=0, a kill takes H2's last commits, whose orders the ring has already finished.
    # Without DB_CLOSE_ON_EXIT=FALSE, H2 closes before the rings have drained.
    url: jdbc:h2:file:${demo.directory}/database;WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE
    username: demo

management:
  endpoints.web.exposure.include: health, metrics, prometheus, ringbuffers, ringdashboard
  endpoint.ringbuffers.access: unrestricted
  endpoint.health.show-details: always
