server: { address: 127.0.0.1, port: 0 }
spring.main.banner-mode: "off"
spring.r2dbc.url: r2dbc:h2:mem:///${random.uuid};DB_CLOSE_DELAY=-1
logging.level.root: warn

ringbuffer.rings:
  orders: { consumer: { max-attempts: 2, backoff: 1ms, dead-letter: failed } }
  failed: { capacity: 100 }
  errors: { capacity: 100 }
  views: { capacity: 100 }
  shipments: { capacity: 100 }
  stock: { mode: request-response }
  clicks: { capacity: 1, capture.max-wait: 1h }
