package dev.ringbuffer.spring.internal.expression;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.ParseException;
import org.springframework.expression.spel.SpelCompilerMode;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.SpelParserConfiguration;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.expression.spel.support.StandardTypeLocator;
import org.springframework.util.StringUtils;

/** The key of an event, by {@code consumer.order-by} or {@code conflate-by}: SpEL with the event as its root. */
public final class KeyExpression implements Function<Object, @Nullable Object> {

    private final String key;
    private final SpelExpression parsed;
    private final HotExpression expression;
    private final StandardEvaluationContext context = new StandardEvaluationContext();

    /** {@code key} is the property that it came from. The source must have no {@link #flawOf flaw}. */
    public KeyExpression(String key, String source, @Nullable ClassLoader loader) {
        SpelExpressionParser parser =
                new SpelExpressionParser(new SpelParserConfiguration(SpelCompilerMode.OFF, loader));
        this.key = key;
        this.parsed = parse(parser, source);
        this.expression = new HotExpression(() -> parse(parser, source));
        context.addPropertyAccessor(new MapEntries());
        context.setTypeLocator(new StandardTypeLocator(loader));
    }

    /** A list of parts, as YAML or a comma gives it, is one key of those parts. */
    private static SpelExpression parse(SpelExpressionParser parser, String source) {
        try {
            return parser.parseRaw(source);
        } catch (ParseException e) {
            if (!source.contains(",")) {
                throw e;
            }
            return parser.parseRaw("{" + source + "}");
        }
    }

    /** What is wrong with it for any event, as the rest of a sentence. Null if nothing is. */
    public static @Nullable String flawOf(String source) {
        try {
            SpelNode root = parse(new SpelExpressionParser(), source).getAST();
            return root instanceof Literal ? "is a constant, which would give all events one key" : flawOf(root);
        } catch (ParseException | IllegalArgumentException | IllegalStateException e) {
            return "does not parse: " + e.getMessage();
        }
    }

    private static @Nullable String flawOf(SpelNode node) {
        if (node instanceof BeanReference
                || (node instanceof VariableReference && !node.toStringAST().matches("#this|#root"))) {
            return "uses " + node.toStringAST() + ", but has no variables or beans";
        } else if (node instanceof Assign) {
            return "would change the event";
        }
        return children(node)
                .map(KeyExpression::flawOf)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static Stream<SpelNode> children(SpelNode node) {
        return IntStream.range(0, node.getChildCount()).mapToObj(node::getChild);
    }

    /** The property that it came from, below the ring. */
    public String key() {
        return key;
    }

    public String source() {
        return parsed.getExpressionString();
    }

    /** Such as "Reading has no public property 'id'", if it cannot work on events of this class. Else null. */
    public @Nullable String misfitFor(Class<?> type) {
        return misfit(parsed.getAST(), type);
    }

    private static @Nullable String misfit(SpelNode node, Class<?> root) {
        if (!(node instanceof CompoundExpression
                || node instanceof PropertyOrFieldReference
                || node instanceof MethodReference)) {
            boolean sameRoot = node instanceof Operator || node instanceof InlineList;
            return children(node)
                    .filter(any -> sameRoot)
                    .map(child -> misfit(child, root))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
        }
        Class<?> type = root;
        for (SpelNode step : node instanceof CompoundExpression ? children(node).toList() : List.of(node)) {
            // A concrete class is taken to be what it is, as for listeners.
            if (type == Object.class || Modifier.isAbstract(type.getModifiers()) || Map.class.isAssignableFrom(type)) {
                return null;
            }
            if (step instanceof MethodReference call
                    && Stream.of(type.getMethods())
                            .noneMatch(method -> method.getName().equals(call.getName()))) {
                return "%s has no public method '%s'".formatted(type.getTypeName(), call.getName());
            }
            if (!(step instanceof PropertyOrFieldReference property)) {
                return null;
            }
            Class<?> next = typeOf(property.getName(), type);
            if (next == null) {
                return "%s has no public property '%s'".formatted(type.getTypeName(), property.getName());
            }
            type = next;
        }
        return null;
    }

    private static @Nullable Class<?> typeOf(String property, Class<?> owner) {
        Stream<Class<?>> getters = Stream.of(owner.getMethods())
                .filter(method -> method.getParameterCount() == 0
                        && Stream.of(property, StringUtils.capitalize(property))
                                .flatMap(suffix -> Stream.of(property, "get" + suffix, "is" + suffix))
                                .anyMatch(method.getName()::equals))
                .map(Method::getReturnType);
        Stream<Class<?>> fields = Stream.of(owner.getFields())
                .filter(field -> field.getName().equals(property))
                .map(Field::getType);
        return Stream.concat(getters, fields).findFirst().orElse(null);
    }

    @Override
    public @Nullable Object apply(Object event) {
        return expression.getValue(context, event, null);
    }
}
