package dev.ringbuffer.demo;

import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Plays the customers and the sensors while "Steady traffic" is on. It waits for no answer, so a paused ring does not
 * hold it up.
 */
@Component
@EnableScheduling
class SteadyTraffic {

    private static final int ORDERS_A_ROUND = 160;
    private static final int READINGS_A_ROUND = 50;

    private final Conditions conditions;
    private final OrderController orders;
    private final PriceController prices;
    private final Sensors sensors;

    SteadyTraffic(Conditions conditions, OrderController orders, PriceController prices, Sensors sensors) {
        this.sensors = sensors;
        this.conditions = conditions;
        this.orders = orders;
        this.prices = prices;
    }

    @Scheduled(fixedDelay = 100)
    void round() {
        if (conditions.wantsTraffic()) {
            orders.burst(ORDERS_A_ROUND);
            sensors.send(READINGS_A_ROUND);
            for (String product : OrderController.PRODUCTS) {
                var unused = prices.price(product); // the ring counts a look-up that fails
            }
        }
    }
}
