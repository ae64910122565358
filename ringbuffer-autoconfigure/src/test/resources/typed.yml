# Quotes, mixed spellings and empty headings, all on purpose.
ringbuffer:
  defaults:
  rings:
    orderEvents:
      mode: "Mpmc "
      capacity: "12"
      type: java.lang.String
      exposeEvents: yes
      capture:
      consumer: { batchSize: 7, max_delay: 50MS }
