package dev.requestarena.autoconfigure;

import dev.requestarena.guard.internal.validation.UncachedTraversal;
import java.util.Objects;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.guard.internal.validation.ValidatorBeans;

/** Bounds what validation collects. Spring Boot applies it at start-up. */
@AutoConfiguration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.hibernate.validator.HibernateValidator")
@ConditionalOnBooleanProperty(name = "arena.enabled", matchIfMissing = true)

@EnableConfigurationProperties(ArenaValidationProperties.class)
public final class ArenaValidationAutoConfiguration {

	/** More than anyone reads, and about a megabyte with Spring's field errors. */
	private static final int WITH_GUARD = 1000;

	private ArenaValidationAutoConfiguration() {
	}

	@Bean
	@ConditionalOnClass(name = "jakarta.persistence.Persistence")
	static UncachedTraversal arenaUncachedTraversal() {
		return new UncachedTraversal();
	}

	@Bean
	@Conditional(Wanted.class)
	static ValidatorBeans arenaValidatorBeans(ObjectProvider<ArenaValidationProperties> properties,
			Environment environment) {
		return new ValidatorBeans(() -> Objects.requireNonNullElse(properties.getObject().maxViolations(), WITH_GUARD),
				isGuarded(environment) ? Checkpoints::validating : () -> {
				});
	}

	private static boolean isGuarded(Environment environment) {
		return environment.getProperty("arena.heap.guard.enabled", Boolean.class, false);
	}

	static final class Wanted implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			Environment environment = context.getEnvironment();
			return isGuarded(environment)
					|| StringUtils.hasText(environment.getProperty("arena.validation.max-violations"));
		}

	}

}
