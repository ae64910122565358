package dev.ringbuffer.internal;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** How the names of rings and groups are compared. The names of files follow from it, so it must never change. */
public final class Names {

    /** Letters, the marks that many scripts write their vowels with, digits, and pictures. */
    public static final String KEPT = "\\p{L}\\p{M}\\p{N}\\p{So}";

    public static final Pattern SEPARATORS = Pattern.compile("[^" + KEPT + "]+");

    private Names() {}

    /** The form in which names are equal: without case and separators, as Spring compares property names. */
    public static String uniform(String name) {
        return lettersOf(name).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT); // a variable has SS for ß
    }

    public static String lettersOf(String name) {
        return SEPARATORS
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFC))
                .replaceAll("");
    }
}
