package dev.ringbuffer.recipes;

import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.transaction.annotation.Transactional;

interface Products extends JpaRepository<Product, Long> {

    @Modifying
    @Transactional
    @Query("update Product p set p.cents = p.cents * 2")
    int doublePrices();
}
