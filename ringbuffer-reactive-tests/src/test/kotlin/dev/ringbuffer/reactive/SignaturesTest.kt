package dev.ringbuffer.reactive

import dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration
import dev.ringbuffer.spring.CapturedCall
import dev.ringbuffer.spring.FailedEvent
import dev.ringbuffer.spring.RingCapture
import dev.ringbuffer.spring.RingListener
import dev.ringbuffer.spring.Rings
import io.reactivex.rxjava3.core.Completable
import io.reactivex.rxjava3.core.Single
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.StateFlow
import kotlinx.coroutines.flow.catch
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.springframework.boot.autoconfigure.AutoConfigurations
import org.springframework.boot.test.context.runner.ApplicationContextRunner
import org.springframework.stereotype.Component
import java.io.IOException
import java.time.Duration
import java.util.concurrent.CopyOnWriteArrayList

/** The forms that a Kotlin function can have, without a server. */
class SignaturesTest {
    @Component
    class Captured {
        @RingCapture("calls", on = RingCapture.On.ALWAYS)
        suspend fun call(name: String, fails: Boolean = false) {
            delay(1)
            if (fails) throw IOException(name)
        }

        @RingCapture("a", on = RingCapture.On.ALWAYS)
        suspend fun <T> perform(work: suspend () -> T): T = work()

        @RingCapture("a", on = RingCapture.On.ALWAYS)
        fun stream(source: Flow<Any>): Flow<Any> = source

        @RingCapture("a")
        suspend fun later(): Flow<Int> = flowOf(1, 2)

        @RingCapture("a")
        fun started(): Deferred<Int> = CompletableDeferred(1)

        @RingCapture("a")
        fun rx(): Single<Int> = Single.just(1)
    }

    private fun runner(vararg properties: String) = ApplicationContextRunner()
        .withConfiguration(AutoConfigurations.of(RingBufferAutoConfiguration::class.java))
        .withPropertyValues(*properties.map { "ringbuffer.rings.$it" }.toTypedArray())

    private fun capturing(ring: String = "a", test: suspend Captured.() -> Unit): List<Any> {
        val events = mutableListOf<Any>()
        runner("a.capacity=99", "calls.type=${CapturedCall::class.java.name}").withBean(Captured::class.java).run {
            runBlocking { it.getBean(Captured::class.java).test() }
            events.addAll(it.getBean(Rings::class.java).get(ring, Any::class.java).snapshot())
        }
        return events
    }

    @Test
    fun `a call has its outcome, and not its continuation`() {
        val calls = capturing("calls") {
            call("good")
            assertThat(
                runCatching {
                    call("bad", fails = true)
                }.exceptionOrNull(),
            ).isInstanceOf(IOException::class.java)
        }.map { it as CapturedCall }
        assertThat(calls.map { it.arguments() }).containsExactly(listOf("good", false), listOf("bad", true))
        assertThat(calls.map { it.result() }).containsOnlyNulls()
        assertThat(calls.map { it.error()?.message }).containsExactly(null, "bad")
    }

    @Test
    fun `null and a cancelled call give nothing, and a timeout within the call is its error`() {
        val events = capturing {
            assertThat(perform<String?> { null }).isNull()
            runBlocking {
                launch(start = CoroutineStart.UNDISPATCHED) { perform { awaitCancellation() } }.cancelAndJoin()
            }
            runCatching { perform { withTimeout(1) { awaitCancellation() } } }
        }
        assertThat(events).singleElement().isInstanceOf(TimeoutCancellationException::class.java)
    }

    @Test
    fun `a flow does not run ahead of its collector`() {
        val events = capturing { assertThat(stream(flowOf(1, 2, 3, 4)).take(2).toList()).containsExactly(1, 2) }
        assertThat(events).containsExactly(1, 2)
    }

    @Test
    fun `a flow runs in its collector's context, whose own failure is not the flow's`() {
        val events = capturing {
            val name = flow<Any> { emit(currentCoroutineContext()[CoroutineName]!!.name) }
            val outcome =
                runCatching { withContext(CoroutineName("mine")) { stream(name).collect { throw IOException() } } }
            assertThat(outcome.exceptionOrNull()).isInstanceOf(IOException::class.java)
        }
        assertThat(events).containsExactly("mine")
    }

    @Test
    fun `a flow suspends for room, and its thread goes on`() {
        runner("a.capacity=1", "a.capture.max-wait=1h", "calls.type=${CapturedCall::class.java.name}")
            .withBean(Captured::class.java).run { context ->
                val ring = context.getBean(Rings::class.java).get("a", Any::class.java)
                val taken = mutableListOf<Any>()
                runBlocking {
                    val all = async { context.getBean(Captured::class.java).stream(flowOf(1, 2, 3)).toList() }
                    while (taken.size < 3) ring.poll()?.let(taken::add) ?: yield()
                    assertThat(all.await()).containsExactly(1, 2, 3)
                }
                assertThat(taken).containsExactly(1, 2, 3)
            }
    }

    @Test
    fun `a flow gives its error, also to its collector`() {
        val failing = flow<Any> {
            emit(1)
            throw IOException()
        }
        val events = capturing {
            assertThat(
                stream(failing).catch {
                    emit(it.javaClass)
                }.toList(),
            ).containsExactly(1, IOException::class.java)
        }
        assertThat(events.map { it.javaClass.simpleName }).containsExactly("Integer", "IOException")
    }

    @Test
    fun `a suspend function's flow and RxJava are followed, and a Deferred is a plain value`() {
        lateinit var deferred: Deferred<Int>
        val events = capturing {
            assertThat(later().toList()).containsExactly(1, 2)
            assertThat(rx().blockingGet()).isEqualTo(1)
            deferred = started()
        }
        assertThat(events).containsExactly(1, 2, 1, deferred)
    }

    class Listeners {
        val seen = CopyOnWriteArrayList<Any>()

        @RingListener("a")
        suspend fun number(event: Int) {
            delay(1)
            seen += if (event < 0) throw IOException("negative") else event
        }

        @RingListener("a")
        fun text(event: String): Flow<Unit> = flow {
            emit(Unit)
            delay(1)
            seen += event
        }

        @RingListener("a")
        fun rx(event: Char): Completable = Completable.fromAction { seen += event }

        @RingListener("records")
        suspend fun record(event: ByteArray) {
            seen += event.size
        }

        @RingListener("asks")
        suspend fun lengths(texts: List<String>): Map<String, Int> = texts.associateWith { it.length }

        @RingListener("tells")
        suspend fun note(texts: List<String>) = delay(texts.size.toLong())
    }

    @Test
    fun `listeners are awaited on each kind of ring, and a failure keeps its class`() {
        runner(
            "a.consumer.dead-letter=dead",
            "dead.capacity=8",
            "records.records.memory=64KB",
            "asks.mode=request-response",
            "tells.mode=request-response",
        ).withBean(Listeners::class.java).run { context ->
            val rings = context.getBean(Rings::class.java)
            listOf<Any>(1, -1, "x", 'y').forEach { rings.get("a", Any::class.java).offer(it) }
            rings.records("records").write(ByteArray(7))
            assertThat(rings.requests<String, Int>("asks").request("abc").get()).isEqualTo(3)
            assertThat(rings.requests<String, Any>("tells").request("abc").get()).isNull()
            assertThat(rings.flush(Duration.ofSeconds(30))).isTrue()
            assertThat(context.getBean(Listeners::class.java).seen).containsExactlyInAnyOrder(1, "x", 'y', 7)
            assertThat(rings.get("dead", FailedEvent::class.java).poll()?.error()).isInstanceOf(IOException::class.java)
        }
    }

    @Component
    class NoResult {
        @RingCapture("a")
        suspend fun call() = delay(1)
    }

    @Component
    class WrongResult {
        @RingCapture("a")
        suspend fun call(): Long = 1
    }

    @Component
    class Hot {
        @RingCapture("a")
        fun call(): StateFlow<String> = MutableStateFlow("")
    }

    @Component
    class Twice {
        @RingCapture("a")
        suspend fun call(): Single<String> = Single.just("")
    }

    @JvmInline
    value class Id(val text: String)

    class Unboxed {
        @RingListener("a")
        suspend fun call(event: Id) = delay(event.text.length.toLong())
    }

    class Closed {
        @RingCapture("a")
        fun call() = ""
    }

    class TwoParameters {
        @RingListener("a")
        suspend fun call(event: String, more: String) = delay((event + more).length.toLong())
    }

    @Test
    fun `a mistake fails start-up with its fix`() {
        mapOf(
            NoResult::class to "payload",
            WrongResult::class to "java.lang.Long",
            Hot::class to "Declare it as a Flow",
            Twice::class to "Remove suspend",
            Unboxed::class to "value class",
            Closed::class to "Declare the class open",
            TwoParameters::class to "has 2 parameters",
        ).forEach { (bean, words) ->
            runner("a.type=java.lang.String").withBean(bean.java).run { context ->
                assertThatThrownBy { throw context.startupFailure!! }.hasStackTraceContaining(words)
            }
        }
    }
}
