package dev.ringbuffer.spring.internal.aot;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.QualifiedIdentifier;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardTypeLocator;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Lets SpEL evaluate one expression. It does not work out the type of each step: a member that the expression names is
 * registered on every class within its reach, and what that member gives is then within reach too.
 */
final class ExpressionHints {

    /** Within reach of any expression, as a literal, the result of an operator, or an error. */
    private static final List<Class<?>> ALWAYS =
            List.of(Object.class, String.class, List.class, Map.class, Throwable.class);

    private final Set<String> names = new HashSet<>();
    private final List<Class<?>> named = new ArrayList<>();
    private final Set<Class<?>> reached = new HashSet<>();
    private final Set<Class<?>> results = new LinkedHashSet<>();
    private final ReflectionHints hints;
    private final ApplicationClasses application;
    private final ConfigurableListableBeanFactory beans;

    ExpressionHints(ReflectionHints hints, ApplicationClasses application, ConfigurableListableBeanFactory beans) {
        this.hints = hints;
        this.application = application;
        this.beans = beans;
    }

    /** {@code inputs} are what its root and its variables may be. Returns the classes that it may make of them. */
    Set<Class<?>> register(String source, List<Class<?>> inputs) {
        try {
            read(new SpelExpressionParser().parseRaw("{" + source + "}").getAST()); // a key may be a list of parts
        } catch (ExpressionException e) {
            // A placeholder has no value yet, or the expression is wrong, which the application will say.
        }
        if (!names.isEmpty()) {
            Stream.of(ALWAYS, inputs, named).flatMap(List::stream).forEach(this::reach);
        }
        return results;
    }

    private void read(SpelNode node) {
        if (node instanceof MethodReference call) {
            names.add(call.getName());
        } else if (node instanceof PropertyOrFieldReference property) {
            String suffix = StringUtils.capitalize(property.getName());
            names.addAll(List.of(property.getName(), "get" + suffix, "is" + suffix));
        } else if (node instanceof BeanReference bean && beans.containsBean(bean.getName())) {
            Stream.ofNullable(beans.getType(bean.getName(), false))
                    .map(ClassUtils::getUserClass)
                    .forEach(named::add);
        } else if (node instanceof QualifiedIdentifier name) { // after T or new
            Class<?> type = new StandardTypeLocator(beans.getBeanClassLoader()).findType(name.toStringAST());
            hints.registerType(type, MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS);
            named.add(type);
            results.add(type);
        }
        for (int i = 0; i < node.getChildCount(); i++) {
            read(node.getChild(i));
        }
    }

    private void reach(Class<?> type) {
        if (reached.add(type)) {
            try {
                registerMembers(type);
            } catch (LinkageError | TypeNotPresentException e) {
                // It names a library that is absent, so SpEL could not list its members either.
            }
            application.below(type).forEach(this::reach);
        }
    }

    private void registerMembers(Class<?> type) {
        for (Method method : type.getMethods()) {
            if (names.contains(method.getName())) {
                hints.registerMethod(method, ExecutableMode.INVOKE);
                gives(ResolvableType.forMethodReturnType(method, type));
            }
        }
        for (Field field : type.getFields()) {
            if (names.contains(field.getName())) {
                hints.registerField(field);
                gives(ResolvableType.forField(field, type));
            }
        }
    }

    private void gives(ResolvableType result) {
        Generics.classesIn(result).forEach(type -> {
            results.add(type);
            reach(type);
        });
    }
}
