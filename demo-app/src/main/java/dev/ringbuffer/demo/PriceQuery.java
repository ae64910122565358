package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.stereotype.Component;

/** Answers all the look-ups that are waiting in the {@code prices} ring with one query. */
@Component
class PriceQuery {

    /** {@code sharedBy} is the number of look-ups that the query answered. */
    record Price(String product, int cents, int sharedBy) {}

    private final NamedParameterJdbcTemplate jdbc;
    private final Conditions conditions;

    PriceQuery(NamedParameterJdbcTemplate jdbc, Conditions conditions) {
        this.conditions = conditions;
        this.jdbc = jdbc;
    }

    @RingListener("prices")
    Map<String, Price> lookUp(List<String> products) {
        conditions.requireDatabase();
        List<Price> prices = jdbc.query(
                "select product, cents from prices where product in (:products)",
                Map.of("products", Set.copyOf(products)),
                (row, number) -> new Price(row.getString("product"), row.getInt("cents"), products.size()));
        return prices.stream().collect(Collectors.toMap(Price::product, price -> price));
    }
}
