package dev.requestarena.container;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs a test for every {@link Kind} of container.
 */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@MethodSource("dev.requestarena.container.Kind#all")
@interface EachKind {

}
