package dev.ringbuffer.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.ringbuffer.recipes.ProductAudit.Change;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.transaction.support.TransactionTemplate;

@SpringBootTest
class ProductAuditTest {

    @SpringBootConfiguration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {

        /** What Hibernate has reported, whether or not it was committed. */
        final List<Change> published = new CopyOnWriteArrayList<>();

        final List<Change> delivered = new CopyOnWriteArrayList<>();

        @EventListener
        public void see(Change change) {
            published.add(change);
        }

        @RingListener("changes")
        public void store(List<Change> changes) {
            delivered.addAll(changes);
        }
    }

    @Autowired
    Application application;

    @Autowired
    Products products;

    @Autowired
    TransactionTemplate transaction;

    @Autowired
    Rings rings;

    @AfterEach
    void startAfresh() {
        products.deleteAllInBatch();
        forgetChanges();
    }

    @Test
    void anInsertAnUpdateAndADeleteGiveOneEventEach() {
        Product tea = products.save(new Product("tea", 100));
        tea.cents = 120;
        products.save(tea);
        products.save(tea); // no change, so no statement
        products.deleteById(tea.id);

        assertThat(delivered()).containsExactly("insert tea 100", "update tea 120", "delete tea 120");
        assertThat(application.delivered).extracting(Change::id).containsOnly(tea.id);
    }

    @Test
    void changesThatAreFlushedOnlyByTheCommitArrive() {
        long tea = existing("tea");
        long cocoa = existing("cocoa");

        transaction.executeWithoutResult(status -> {
            products.save(new Product("mate", 300));
            products.findById(tea).orElseThrow().cents = 120;
            products.deleteById(cocoa);
            assertThat(application.published).isEmpty();
        });

        assertThat(delivered()).containsExactly("insert mate 300", "update tea 120", "delete cocoa 100");
    }

    @Test
    void eachFlushGivesTheValuesOfItsMomentAndTheyWaitForTheCommit() {
        transaction.executeWithoutResult(status -> {
            Product tea = products.saveAndFlush(new Product("tea", 100));
            tea.cents = 120;
            products.flush();
            tea.cents = 140;
            assertThat(application.published).hasSize(2);
            assertThat(delivered()).isEmpty();
        });

        assertThat(delivered()).containsExactly("insert tea 100", "update tea 120", "update tea 140");
    }

    @Test
    void aRollbackAfterAFlushGivesNone() {
        long tea = existing("tea");
        long cocoa = existing("cocoa");

        transaction.executeWithoutResult(status -> {
            products.save(new Product("mate", 300));
            products.findById(tea).orElseThrow().cents = 120;
            products.deleteById(cocoa);
            products.flush();
            status.setRollbackOnly();
        });

        assertThat(application.published).hasSize(3);
        assertThat(delivered()).isEmpty();
    }

    @Test
    void aCommitWhoseFlushFailsHalfwayGivesNone() {
        long tea = existing("tea");
        long cocoa = existing("cocoa");

        assertThatExceptionOfType(DataIntegrityViolationException.class)
                .isThrownBy(() -> transaction.executeWithoutResult(status -> {
                    products.save(new Product("mate", 300));
                    products.findById(tea).orElseThrow().cents = 120;
                    products.findById(cocoa).orElseThrow().name = "tea";
                    assertThat(application.published).isEmpty();
                }));

        assertThat(application.published).extracting(Change::action).containsExactly("insert", "update");
        assertThat(delivered()).isEmpty();
        assertThat(products.findAll()).extracting(product -> product.cents).containsExactly(100, 100);
    }

    @Test
    void bulkStatementsBypassTheListener() {
        existing("tea");

        assertThat(products.doublePrices()).isEqualTo(1);
        products.deleteAllInBatch();

        assertThat(products.count()).isZero();
        assertThat(delivered()).isEmpty();
    }

    @Test
    void aChangeToACollectionAloneGivesNone() {
        long tea = existing("tea");

        transaction.executeWithoutResult(
                status -> products.findById(tea).orElseThrow().tags.add("green"));

        transaction.executeWithoutResult(
                status -> assertThat(products.findById(tea).orElseThrow().tags).containsExactly("green"));
        assertThat(delivered()).isEmpty();
    }

    private long existing(String name) {
        long id = products.save(new Product(name, 100)).id;
        forgetChanges();
        return id;
    }

    private void forgetChanges() {
        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        application.published.clear();
        application.delivered.clear();
    }

    private List<String> delivered() {
        assertThat(rings.flush(Duration.ofSeconds(30))).isTrue();
        return application.delivered.stream()
                .map(change -> change.action() + " " + change.name() + " " + change.cents())
                .toList();
    }
}
