package dev.ringbuffer.spring.internal.capture;

import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * Moves capture behind the advice that later post-processors have appended, such as validation. So it runs inside the
 * transaction, and on the thread of an {@code @Async} call. It comes last of all, since Spring puts post-processors of
 * its kind behind the others, and it has no order.
 *
 * <p>The move also helps where it changes nothing. Making a proxy fills its cache of advice chains under copies of its
 * methods, which every call would then compare field by field. A change of advice empties the cache, and calls fill it
 * under the very objects that they look up.
 */
public final class InnermostCapture implements MergedBeanDefinitionPostProcessor {

    private final RingCaptureProcessor captures;

    public InnermostCapture(RingCaptureProcessor captures) {
        this.captures = captures;
    }

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String beanName) {
        // It is of this kind only for its place.
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof Advised advised && !advised.isFrozen()) {
            for (Advisor advisor : advised.getAdvisors()) {
                if (advisor instanceof RingCaptureProcessor.CaptureAdvisor) {
                    advised.removeAdvisor(advisor);
                    advised.addAdvisor(advisor);
                }
            }
        }
        return captures.finish(bean, beanName);
    }
}
