package dev.ringbuffer.reactive.inkotlin

import dev.ringbuffer.spring.RingCapture
import dev.ringbuffer.spring.RingEvent
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.asFlow
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.reactor.awaitSingleOrNull
import kotlinx.coroutines.yield
import org.springframework.context.ApplicationEventPublisher
import org.springframework.r2dbc.core.DatabaseClient
import org.springframework.r2dbc.core.await
import org.springframework.r2dbc.core.flow
import org.springframework.stereotype.Service
import org.springframework.transaction.annotation.Transactional
import org.springframework.transaction.reactive.TransactionalEventPublisher

data class Order(val product: String)

@RingEvent("shipments", afterCommit = true)
data class Shipped(val product: String)

@Service
class Shop(private val database: DatabaseClient, publisher: ApplicationEventPublisher) {
    private val events = TransactionalEventPublisher(publisher)

    @Transactional
    @RingCapture("orders", afterCommit = true)
    @RingCapture("errors", on = RingCapture.On.THROW, payload = "#product + ': ' + #error.message")
    suspend fun place(product: String): Order {
        insert(product)
        return Order(product)
    }

    @Transactional
    suspend fun ship(product: String) {
        events.publishEvent(Shipped(product)).awaitSingleOrNull()
    }

    @Transactional
    @RingCapture("orders", afterCommit = true)
    @RingCapture("errors", on = RingCapture.On.THROW)
    fun placeAll(products: List<String>): Flow<Order> = products.asFlow().onEach(::insert).map(::Order)

    @RingCapture("views")
    fun products(): Flow<String> =
        database.sql("select product from orders order by product").mapValue(String::class.java).flow()

    @RingCapture("clicks")
    suspend fun click(link: String): String = link

    @RingCapture("clicks")
    fun clickAtOnce(link: String): String = link

    private suspend fun insert(product: String) {
        yield()
        when (product) {
            "sold-out" -> error("none left")
            "slow" -> awaitCancellation()
            else -> database.sql("insert into orders values (:product)").bind("product", product).await()
        }
    }
}
