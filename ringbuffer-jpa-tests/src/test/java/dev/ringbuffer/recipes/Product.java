package dev.ringbuffer.recipes;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.util.HashSet;
import java.util.Set;

@Entity
@EntityListeners(ProductAudit.class)
class Product {

    @Id
    @GeneratedValue
    Long id;

    @Column(unique = true)
    String name;

    int cents;

    @ElementCollection
    Set<String> tags = new HashSet<>();

    Product() {}

    Product(String name, int cents) {
        this.name = name;
        this.cents = cents;
    }
}
