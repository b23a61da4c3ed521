package dev.requestarena.actuate.internal;

import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Registers meters that each take one figure from a fresh reading.
 *
 * @param owner a bean, since Micrometer holds a counter's object weakly
 */
public record MeterSource<T>(MeterRegistry registry, Object owner, Supplier<T> reading) {

	public void gauge(String name, @Nullable String unit, String description, ToDoubleFunction<T> figure,
			String... tags) {
		Gauge.builder(name, () -> figure.applyAsDouble(this.reading.get()))
			.baseUnit(unit)
			.description(description)
			.tags(tags)
			.register(this.registry);
	}

	public void counter(String name, String description, ToDoubleFunction<T> figure, String... tags) {
		FunctionCounter.builder(name, this.owner, (_) -> figure.applyAsDouble(this.reading.get()))
			.description(description)
			.tags(tags)
			.register(this.registry);
	}

}
