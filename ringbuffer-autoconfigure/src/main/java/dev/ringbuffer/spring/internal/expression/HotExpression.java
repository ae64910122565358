package dev.ringbuffer.spring.internal.expression;

import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NativeDetector;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.SpelEvaluationException;
import org.springframework.expression.spel.SpelMessage;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.SpelNodeImpl;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * An expression that is compiled once it is hot, and interpreted for good if it then meets types that the compiled form
 * cannot take. SpEL's own mixed mode would compile it again and again, each time into a new class.
 */
public final class HotExpression {

    private static final int HOT = 100;

    /** It compiles only when each branch has been taken, so it gets several chances. */
    private static final int LAST_CHANCE = 200;

    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "%");
    private static final Pattern EXACT_TYPE =
            Pattern.compile(".|Ljava/lang/(Integer|Long|Double|Float|Short|Byte|String)");

    private final SpelExpression interpreted;
    private volatile @Nullable SpelExpression compilable;

    /** Racy, which at worst compiles it a little later. */
    private int calls;

    /** {@code parser} must not compile by itself. */
    public HotExpression(Supplier<SpelExpression> parser) {
        this.interpreted = parser.get();
        this.compilable = NativeDetector.inNativeImage() ? null : parser.get(); // which cannot define a class
    }

    public @Nullable Object getValue(EvaluationContext context, @Nullable Class<?> type) {
        return getValue(context, null, type);
    }

    /** Without a {@code root}, it is the context's. */
    @Nullable
    Object getValue(EvaluationContext context, @Nullable Object root, @Nullable Class<?> type) {
        SpelExpression fast = compilable;
        if (fast == null) {
            return evaluate(interpreted, context, root, type);
        }
        try {
            if (calls < LAST_CHANCE && ++calls > HOT && keepsItsNumbers(fast.getAST())) {
                fast.compileExpression();
            }
            return evaluate(fast, context, root, type);
        } catch (SpelEvaluationException e) {
            if (e.getMessageCode() != SpelMessage.EXCEPTION_RUNNING_COMPILED_EXPRESSION
                    && e.getMessageCode() != SpelMessage.EXCEPTION_COMPILING_EXPRESSION) {
                throw e;
            }
            // If this fails too, the compiled form was not to blame.
            Object value = evaluate(interpreted, context, root, type);
            compilable = null;
            return value;
        }
    }

    /**
     * Compiled arithmetic converts an operand that is declared as {@code Number} or {@code Object} to the type that it
     * had so far, and so would silently cut a later 19.99 to 19.
     */
    private static boolean keepsItsNumbers(SpelNode node) {
        boolean arithmetic = node instanceof Operator operator && ARITHMETIC.contains(operator.getOperatorName());
        for (int i = 0; i < node.getChildCount(); i++) {
            SpelNode operand = node.getChild(i);
            String type = operand instanceof SpelNodeImpl known ? known.getExitDescriptor() : null;
            if (!keepsItsNumbers(operand)
                    || (arithmetic && (type == null || !EXACT_TYPE.matcher(type).matches()))) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Object evaluate(
            SpelExpression expression, EvaluationContext context, @Nullable Object root, @Nullable Class<?> type) {
        if (root != null) {
            return expression.getValue(context, root);
        }
        return type == null ? expression.getValue(context) : expression.getValue(context, type);
    }
}
