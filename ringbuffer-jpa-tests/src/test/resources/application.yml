ringbuffer:
  rings:
    changes: { capacity: 10000, capture: { max-wait: 1s } }
