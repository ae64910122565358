ringbuffer:
  rings:
    steps:
      mode: overwrite
      capacity: 1000
      type: dev.ringbuffer.recipes.BlackBox$Step
      journal: { directory: data, size: 1MB }
      expose-events: true
      dump.directory: dumps

server.address: 127.0.0.1
management.endpoints.web.exposure.include: ringbuffers
spring.sql.init.mode: never
