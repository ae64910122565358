package dev.ringbuffer.spring.internal.annotation;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.List;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;

/** Finds all the annotations of one type on a method or class: repeated, composed and inherited ones too. */
public final class Annotations {

    private Annotations() {}

    /** Those that a subtype declares take the place of those that it would inherit. Equal ones count once. */
    public static <A extends Annotation> List<A> on(AnnotatedElement element, Class<A> type) {
        List<MergedAnnotation<A>> all = MergedAnnotations.from(element, SearchStrategy.TYPE_HIERARCHY).stream(type)
                .toList();
        return all.stream()
                .filter(found -> all.stream().noneMatch(other -> isBelow(ownerOf(other), ownerOf(found))))
                .map(MergedAnnotation::synthesize)
                .distinct()
                .toList();
    }

    private static Class<?> ownerOf(MergedAnnotation<?> annotation) {
        Object source = annotation.getSource();
        return source instanceof Member member
                ? member.getDeclaringClass()
                : source instanceof Class<?> type ? type : Object.class;
    }

    private static boolean isBelow(Class<?> type, Class<?> other) {
        return type != other && other.isAssignableFrom(type);
    }
}
