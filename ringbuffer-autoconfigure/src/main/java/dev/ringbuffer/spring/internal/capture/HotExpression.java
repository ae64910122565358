package dev.ringbuffer.spring.internal.capture;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.SpelEvaluationException;
import org.springframework.expression.spel.SpelMessage;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * An expression that is compiled once it is hot, and interpreted for good if it then meets types that the compiled form
 * cannot take. SpEL's own mixed mode would compile it again and again, each time into a new class.
 */
final class HotExpression {

    private static final int HOT = 100;

    /** It compiles only when each branch has been taken, so it gets several chances. */
    private static final int LAST_CHANCE = 200;

    private final SpelExpression interpreted;
    private volatile @Nullable SpelExpression compilable;

    /** Racy, which at worst compiles it a little later. */
    private int calls;

    /** {@code parser} must not compile by itself. */
    HotExpression(Supplier<SpelExpression> parser) {
        this.interpreted = parser.get();
        this.compilable = parser.get();
    }

    @Nullable
    Object getValue(EvaluationContext context, @Nullable Class<?> type) {
        SpelExpression fast = compilable;
        if (fast == null) {
            return evaluate(interpreted, context, type);
        }
        try {
            if (calls < LAST_CHANCE && ++calls > HOT) {
                fast.compileExpression();
            }
            return evaluate(fast, context, type);
        } catch (SpelEvaluationException e) {
            if (e.getMessageCode() != SpelMessage.EXCEPTION_RUNNING_COMPILED_EXPRESSION
                    && e.getMessageCode() != SpelMessage.EXCEPTION_COMPILING_EXPRESSION) {
                throw e;
            }
            Object value =
                    evaluate(interpreted, context, type); // if this fails too, the compiled form was not to blame
            compilable = null;
            return value;
        }
    }

    private static @Nullable Object evaluate(
            SpelExpression expression, EvaluationContext context, @Nullable Class<?> type) {
        return type == null ? expression.getValue(context) : expression.getValue(context, type);
    }
}
