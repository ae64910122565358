package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import dev.ringbuffer.spring.internal.expression.HotExpression;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.ParseException;
import org.springframework.expression.spel.SpelCompilerMode;
import org.springframework.expression.spel.SpelEvaluationException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.SpelParserConfiguration;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.expression.spel.support.StandardTypeLocator;

/** Parses the expressions of captures, and refuses at start-up a variable or bean that SpEL would only miss later. */
final class Expressions {

    static final int RESULT = -1;
    static final int ERROR = -2;
    static final int CALL = -3;

    private final StandardEvaluationContext shared = new StandardEvaluationContext();
    private final SpelExpressionParser parser;
    private final BeanFactory beans;

    Expressions(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.parser =
                new SpelExpressionParser(new SpelParserConfiguration(SpelCompilerMode.OFF, beans.getBeanClassLoader()));
        shared.setBeanResolver(new BeanFactoryResolver(beans));
        shared.setTypeLocator(new StandardTypeLocator(beans.getBeanClassLoader()));
    }

    Scope scopeOf(Method method, String user) {
        return new Scope(method, user);
    }

    /** Says what kind of failure it was, without the values that SpEL's messages may quote. */
    static String explain(Throwable error) {
        return "An expression failed with "
                + (error instanceof SpelEvaluationException spel
                        ? spel.getMessageCode().name()
                        : error.getClass().getName())
                + ".";
    }

    /** The variables of one method. */
    final class Scope {
        private final Map<String, Integer> slots = new LinkedHashMap<>();
        private final List<String> sources = new ArrayList<>();
        private final String user;
        private boolean usesCall;

        private Scope(Method method, String user) {
            this.user = user;
            var names = new DefaultParameterNameDiscoverer().getParameterNames(method);
            for (int i = 0; i < ReactiveTypes.parameterCount(method); i++) {
                slots.put("p" + i, i);
                slots.put("a" + i, i);
            }
            for (int i = 0; names != null && i < names.length; i++) {
                slots.put(
                        names[i].intern(),
                        i); // as compiled expressions have it, so that a look-up compares no characters
            }
            slots.put("result", RESULT);
            slots.put("error", ERROR);
            slots.put("call", CALL);
        }

        /** Null for an empty attribute. */
        @Nullable
        HotExpression parse(String attribute, String source) {
            if (source.isEmpty()) {
                return null;
            }
            String subject = "%s has the %s \"%s\", which".formatted(user, attribute, source);
            SpelExpression expression;
            try {
                expression = parser.parseRaw(source);
            } catch (ParseException | IllegalArgumentException | IllegalStateException e) {
                throw new RingConfigurationException(
                        subject + " does not parse: " + e.getMessage() + ".", "Correct the SpEL expression.");
            }
            check(expression.getAST(), subject);
            sources.add(source);
            return new HotExpression(() -> parser.parseRaw(source));
        }

        private void check(SpelNode node, String subject) {
            if (node instanceof VariableReference) {
                String name = node.toStringAST().substring(1);
                usesCall |= name.equals("call");
                if (!slots.containsKey(name) && !name.equals("this") && !name.equals("root")) {
                    throw new RingConfigurationException(
                            subject + " uses the unknown variable #" + name + ".",
                            "Use one of " + slots.keySet()
                                    + ". Parameters have their names only if compiled with -parameters.");
                }
            } else if (node instanceof BeanReference bean && !beans.containsBean(bean.getName())) {
                throw new RingConfigurationException(
                        subject + " uses the unknown bean @" + bean.getName() + ".",
                        "Correct the name, or declare the bean.");
            }
            for (int i = 0; i < node.getChildCount(); i++) {
                check(node.getChild(i), subject);
            }
        }

        int slotOf(String name) {
            return Objects.requireNonNull(slots.get(name), name);
        }

        boolean usesCall() {
            return usesCall;
        }

        List<String> sources() {
            return sources;
        }

        EvaluationContext shared() {
            return shared;
        }
    }
}
