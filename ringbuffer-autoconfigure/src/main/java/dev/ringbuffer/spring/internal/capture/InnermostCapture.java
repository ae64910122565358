package dev.ringbuffer.spring.internal.capture;

import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Moves capture behind the advice that later post-processors have appended, such as validation. So it runs inside the
 * transaction, and on the thread of an {@code @Async} call. It has no order, and thus comes after all that have one.
 *
 * <p>The move also helps where it changes nothing. Making a proxy fills its cache of advice chains under copies of its
 * methods, which every call would then compare field by field. A change of advice empties the cache, and calls fill it
 * under the very objects that they look up.
 */
public final class InnermostCapture implements BeanPostProcessor {

    private final RingCaptureProcessor captures;

    public InnermostCapture(RingCaptureProcessor captures) {
        this.captures = captures;
    }

    @Override
    public Object postProcessAfterInitialization(Object initialized, String beanName) {
        Object bean = captures.adviseIfReplaced(initialized, beanName);
        if (bean instanceof Advised advised && !advised.isFrozen()) {
            for (Advisor advisor : advised.getAdvisors()) {
                if (advisor instanceof RingCaptureProcessor.CaptureAdvisor) {
                    advised.removeAdvisor(advisor);
                    advised.addAdvisor(advisor);
                }
            }
        }
        return bean;
    }
}
