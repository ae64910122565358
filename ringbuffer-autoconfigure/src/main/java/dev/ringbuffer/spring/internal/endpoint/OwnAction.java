package dev.ringbuffer.spring.internal.endpoint;

import dev.ringbuffer.spring.actuate.RingBuffersEndpoint;
import java.lang.reflect.Method;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.Operation;
import org.springframework.boot.actuate.endpoint.OperationFilter;
import org.springframework.boot.actuate.endpoint.OperationType;
import org.springframework.boot.actuate.endpoint.annotation.AbstractDiscoveredOperation;
import org.springframework.util.ClassUtils;

/**
 * Lets a subclass of the endpoint that overrides {@code act(name, action)} keep the say over all actions. It takes away
 * the inherited operation with a limit, which would clash with the subclass's, or get round it.
 */
public final class OwnAction<O extends Operation> implements OperationFilter<O> {

    /** Lazy, since a subclass may depend on beans that discover the endpoints. */
    private final ObjectProvider<RingBuffersEndpoint> endpoint;

    public OwnAction(ObjectProvider<RingBuffersEndpoint> endpoint) {
        this.endpoint = endpoint;
    }

    static boolean isOverridden(RingBuffersEndpoint endpoint) {
        return !isInherited(ClassUtils.getMethod(AopUtils.getTargetClass(endpoint), "act", String.class, String.class));
    }

    private static boolean isInherited(Method method) {
        return method.getDeclaringClass() == RingBuffersEndpoint.class;
    }

    @Override
    public boolean match(O operation, EndpointId id, Access defaultAccess) {
        return !(operation.getType() == OperationType.WRITE
                && operation instanceof AbstractDiscoveredOperation discovered
                && isInherited(discovered.getOperationMethod().getMethod())
                && endpoint.stream().anyMatch(OwnAction::isOverridden));
    }
}
