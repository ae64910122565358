ringbuffer:
  rings:
    views:
      capacity: 65536
      consumer:
        batch-size: 500
        max-delay: 200ms
        max-attempts: -1
        give-up-on: org.springframework.dao.DataIntegrityViolationException
        split-on-failure: true
        dead-letter: bad-views
    bad-views: { mode: overwrite, capacity: 1000 }
    audit: { capacity: 10000, capture: { max-wait: 1s } }
    exchanges: { mode: overwrite, capacity: 500 }
    names: { mode: request-response, capacity: 1024, consumer: { max-delay: 2ms } }
    signups: { mode: mpmc, propagate-context: true, consumer: { concurrency: 8 } }
    positions:
      capacity: 65536
      consumer:
        order-by: vehicle
        concurrency: 4
        batch-size: 500
        max-attempts: -1
        give-up-on: org.springframework.dao.DataIntegrityViolationException
        split-on-failure: true
    quotes: { conflate-by: symbol, capacity: 10000, consumer: { max-delay: 100ms } }
    webhooks: { capacity: 1000, consumer: { max-attempts: 5 } }
    payments:
      capacity: 10000
      journal.enabled: true
      groups:
        ledger: { max-attempts: -1 }
        mail: { after: ledger, max-attempts: 5 }
    notices: { mode: overwrite, capacity: 1000, journal.enabled: true }

server.address: 127.0.0.1
spring.sql.init.schema-locations: classpath:recipes.sql
