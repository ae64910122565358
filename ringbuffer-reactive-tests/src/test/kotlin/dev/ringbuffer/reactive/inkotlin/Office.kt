package dev.ringbuffer.reactive.inkotlin

import dev.ringbuffer.spring.RingListener
import org.springframework.r2dbc.core.DatabaseClient
import org.springframework.r2dbc.core.await
import org.springframework.r2dbc.core.awaitOne
import org.springframework.stereotype.Service
import org.springframework.transaction.annotation.Transactional

@Service
class Office(private val database: DatabaseClient) {
    @Transactional
    @RingListener("orders")
    suspend fun audit(batch: List<Order>) {
        batch.forEach { insert(it) }
    }

    @RingListener("stock")
    suspend fun sold(product: String): Long = database.sql("select count(*) from orders where product = :product")
        .bind("product", product)
        .mapValue(Long::class.javaObjectType)
        .awaitOne()

    private suspend fun insert(order: Order) =
        database.sql("insert into audit values (:product)").bind("product", order.product).await()
}
