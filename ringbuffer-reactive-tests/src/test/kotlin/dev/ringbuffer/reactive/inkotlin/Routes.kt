package dev.ringbuffer.reactive.inkotlin

import dev.ringbuffer.request.RequestRing
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.future.await
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.transaction.annotation.Transactional
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@SpringBootApplication
@RestController
class Routes(private val shop: Shop, private val stock: RequestRing<String, Long>) {
    @GetMapping("/place")
    suspend fun place(@RequestParam product: String): Order = shop.place(product)

    @Transactional
    @GetMapping("/checkout")
    suspend fun checkout(@RequestParam products: List<String>): List<Order> = products.map {
        shop.ship(it)
        shop.place(it)
    }

    @GetMapping("/place-all")
    suspend fun placeAll(@RequestParam products: List<String>, @RequestParam limit: Int): List<Order> =
        shop.placeAll(products).take(limit).toList()

    @GetMapping("/products")
    suspend fun products(@RequestParam limit: Int): List<String> = shop.products().take(limit).toList()

    @GetMapping("/sold")
    suspend fun sold(@RequestParam product: String): Long = stock.request(product).await()

    @GetMapping("/click")
    suspend fun click(@RequestParam link: String): String = shop.click(link)

    @GetMapping("/click-at-once")
    fun clickAtOnce(@RequestParam link: String): String = shop.clickAtOnce(link) + " on " + Thread.currentThread().name
}
