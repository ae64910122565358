package dev.ringbuffer.recipes;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
@EntityListeners(ProductAudit.class)
class Product {

    @Id
    @GeneratedValue
    Long id;

    @Column(unique = true)
    String name;

    int cents;

    Product() {}

    Product(String name, int cents) {
        this.name = name;
        this.cents = cents;
    }
}
