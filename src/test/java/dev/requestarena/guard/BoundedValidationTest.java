package dev.requestarena.guard;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Payload;
import jakarta.validation.Valid;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Null;
import jakarta.validation.constraints.Size;
import jakarta.validation.constraintvalidation.SupportedValidationTarget;
import jakarta.validation.constraintvalidation.ValidationTarget;
import org.hibernate.validator.constraints.CompositionType;
import org.hibernate.validator.constraints.ConstraintComposition;
import org.hibernate.validator.messageinterpolation.ResourceBundleMessageInterpolator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration;
import org.springframework.boot.validation.autoconfigure.ValidationConfigurationCustomizer;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.BindingResult;
import org.springframework.validation.SmartValidator;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.autoconfigure.ArenaValidationAutoConfiguration;
import dev.requestarena.guard.internal.validation.ValidatorBeans;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class BoundedValidationTest {

	private static final Names BLANKS = new Names(Collections.nCopies(2000, ""));

	@RegisterExtension
	static RunningApplication app = new RunningApplication(Handlers.class, "arena.validation.max-violations=10",
			"spring.mvc.problemdetails.enabled=true", "logging.level.org.springframework.web=error");

	private final WebApplicationContextRunner runner = new WebApplicationContextRunner().withConfiguration(
			AutoConfigurations.of(ArenaValidationAutoConfiguration.class, WebMvcAutoConfiguration.class));

	private static String post(String path, String body) {
		return app.given().contentType("application/json").body(body).post(path).asString();
	}

	private static Set<ConstraintViolation<Object>> validate(Object value) {
		return app.bean(Validator.class).validate(value);
	}

	@Test
	void aMegabyteOfInvalidElementsGetsTheUsualReply() {
		String many = "{\"pets\":[" + "{},".repeat(330_000) + "{}]}";
		assertThat(post("/pets", many)).contains("\"status\":400").isEqualTo(post("/pets", "{\"pets\":[{}]}"));
		assertThat(post("/counted?n=1", many)).isEqualTo("10");
		assertThat(post("/counted?n=1", "{\"pets\":[{},{}]}")).isEqualTo("2");
		assertThat(post("/counted?n=1", "{\"pets\":[{\"name\":\"Rex\"}]}")).isEqualTo("0");
	}

	@Test
	void oneInvalidArgumentDoesNotHideAnother() throws NoSuchMethodException {
		assertThat(post("/counted?n=0", "{\"pets\":[" + "{},".repeat(50) + "{}]}")).contains("\"status\":400");
		Object[] arguments = { BLANKS.names(), List.of("fine"), BLANKS, List.of(new Pet(""), new Pet("")) };
		var found = app.bean(Validator.class)
			.forExecutables()
			.validateParameters(new Service(),
					Service.class.getDeclaredMethod("call", List.class, List.class, Names.class, List.class),
					arguments);
		assertThat(found.stream().map((violation) -> violation.getPropertyPath().toString().split("\\W", -1)[1]))
			.hasSize(12)
			.containsOnly("first", "third", "fourth");
	}

	@Test
	void classAndContainerElementConstraintsAreNoLongerChecked() {
		assertThat(validate(BLANKS)).hasSize(10);
		AtomicInteger calls = app.bean(AtomicInteger.class);
		calls.set(0);
		assertThat(validate(new Flock(Stream.generate(Sheep::new).limit(100).toList()))).hasSize(10);
		assertThat(calls).hasValue(10);
	}

	@Test
	void composedConstraintsNeitherUseUpTheRoomNorInventViolations() {
		List<String> fine = Collections.nCopies(100, "ab");
		assertThat(validate(new Composed(fine, fine))).isEmpty();
		assertThat(validate(new Composed(List.of("ab"), Collections.nCopies(200, "x")))).hasSize(10);
		List<String> mixed = new ArrayList<>(Collections.nCopies(10, "x"));
		mixed.addAll(fine);
		assertThat(validate(new Composed(fine, mixed))).hasSize(10)
			.allMatch((violation) -> violation.getInvalidValue().equals("x"));
	}

	@Test
	void theApplicationsInterpolatorIsUsed() {
		assertThat(validate(new Pet(""))).extracting(ConstraintViolation::getMessage).containsExactly("our own words");
	}

	@Test
	void withNeitherPropertyNothingIsWrapped() {
		this.runner.withConfiguration(AutoConfigurations.of(ValidationAutoConfiguration.class)).run((context) -> {
			assertThat(context).doesNotHaveBean(ValidatorBeans.class);
			assertThat(context.getBean(Validator.class).validate(BLANKS)).hasSize(2000);
		});
	}

	@Test
	void theGuardBoundsSpringMvcsOwnValidatorAtAThousand() {
		this.runner.withPropertyValues("arena.heap.guard.enabled=true").run((context) -> {
			BindingResult errors = new BeanPropertyBindingResult(BLANKS, "names");
			context.getBean("mvcValidator", SmartValidator.class).validate(BLANKS, errors);
			assertThat(errors.getErrorCount()).isEqualTo(1000);
		});
	}

	@Test
	void aBoundOfZeroStopsStartUp() {
		this.runner.withPropertyValues("arena.validation.max-violations=0")
			.run((context) -> assertThat(context).getFailure().rootCause().hasMessageContaining("max-violations is 0"));
	}

	@Test
	void aCheckpointStopsTheValidationOfValidValues() {
		OverLimitException stop = new OverLimitException(2, 0, 1);
		AtomicInteger checks = new AtomicInteger();
		try (LocalValidatorFactoryBean validator = new LocalValidatorFactoryBean()) {
			validator.afterPropertiesSet();
			new ValidatorBeans(() -> 10, () -> {
				if (checks.incrementAndGet() == 50) {
					throw stop;
				}
			}).postProcessAfterInitialization(validator, "validator");
			assertThatThrownBy(() -> validator.validate(new Names(Collections.nCopies(100, "a")))).isSameAs(stop);
		}
	}

	record Pet(@NotBlank String name) {
	}

	record Pets(List<@Valid Pet> pets) {
	}

	record Names(List<@NotBlank String> names) {
	}

	record Flock(List<@Valid Sheep> sheep) {
	}

	record Composed(List<@NullOrLong String> either, List<@NotShort String> neither) {
	}

	@Never
	static class Sheep {

	}

	static class Service {

		@AllPresent
		void call(@NotNull List<@NotBlank String> first, List<@NotBlank String> second, @Valid Names third,
				List<@Valid Pet> fourth) {
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Constraint(validatedBy = Counting.class)
	@interface Never {

		String message() default "never";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	record Counting(AtomicInteger calls) implements ConstraintValidator<Never, Object> {

		@Override
		public boolean isValid(Object value, ConstraintValidatorContext context) {
			this.calls.incrementAndGet();
			return false;
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Constraint(validatedBy = Present.class)
	@interface AllPresent {

		String message() default "missing";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	@SupportedValidationTarget(ValidationTarget.PARAMETERS)
	static class Present implements ConstraintValidator<AllPresent, Object[]> {

		@Override
		public boolean isValid(Object[] arguments, ConstraintValidatorContext context) {
			return Arrays.stream(arguments).allMatch(Objects::nonNull);
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Target(ElementType.TYPE_USE)
	@Constraint(validatedBy = {})
	@ConstraintComposition(CompositionType.OR)
	@Null
	@Size(min = 2)
	@interface NullOrLong {

		String message() default "short";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	@Retention(RetentionPolicy.RUNTIME)
	@Target(ElementType.TYPE_USE)
	@Constraint(validatedBy = {})
	@ConstraintComposition(CompositionType.ALL_FALSE)
	@Size(max = 1)
	@interface NotShort {

		String message() default "short";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	@SpringBootConfiguration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@RestController
	static class Handlers {

		@Bean
		static AtomicInteger calls() {
			return new AtomicInteger();
		}

		@Bean
		static ValidationConfigurationCustomizer ownWords() {
			return (configuration) -> configuration.messageInterpolator(new ResourceBundleMessageInterpolator() {
				@Override
				public String interpolate(String template, Context context) {
					return "our own words";
				}
			});
		}

		@PostMapping("/pets")
		int pets(@Valid @RequestBody Pets body) {
			return body.pets().size();
		}

		@PostMapping("/counted")
		int counted(@Valid @RequestBody Pets body, BindingResult errors, @RequestParam @Min(1) int n) {
			return errors.getErrorCount();
		}

	}

}
