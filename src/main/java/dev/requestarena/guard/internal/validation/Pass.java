package dev.requestarena.guard.internal.validation;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.ValidationException;
import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.LimitException;

/**
 * One call of a validator, on one thread. It is full only once it has real violations, so
 * skipping the rest cannot make an invalid value valid. A call from within a constraint
 * validator has a pass of its own.
 */
final class Pass {

	/** The message of a violation that is not to be reported. */
	static final String SURPLUS = Pass.class.getName() + ".SURPLUS";

	/** Stands for the parameter of a violation that belongs to no single one. */
	private static final int NO_PARAMETER = -1;

	private static final ScopedValue<Pass> CURRENT = ScopedValue.newInstance();

	private final Set<Integer> settled;

	private final @Nullable Object[] arguments;

	private final @Nullable Object[] unsettled;

	private int room;

	Pass(int room) {
		this(room, new Object[0], Set.of());
	}

	/**
	 * Prepares to validate a method's arguments.
	 * @param settled the parameters that are known to be invalid, and are left out
	 */
	Pass(int room, @Nullable Object[] arguments, Set<Integer> settled) {
		this.room = room;
		this.settled = settled;
		this.arguments = arguments;
		this.unsettled = settled.isEmpty() ? arguments : arguments.clone();
		settled.stream().filter((index) -> index != NO_PARAMETER).forEach((index) -> this.unsettled[index] = null);
	}

	static Pass current() {
		return CURRENT.get();
	}

	static int parameterOf(Path path) {
		for (Path.Node node : path) {
			if (node.getKind() == ElementKind.PARAMETER) {
				return node.as(Path.ParameterNode.class).getParameterIndex();
			}
		}
		return NO_PARAMETER;
	}

	<T> Set<ConstraintViolation<T>> run(Supplier<Set<ConstraintViolation<T>>> validation) {
		try {
			Set<ConstraintViolation<T>> found = ScopedValue.where(CURRENT, this).call(validation::get);
			return (!isFull() && this.settled.isEmpty()) ? found
					: found.stream()
						.filter((violation) -> !SURPLUS.equals(violation.getMessage()))
						.collect(Collectors.toCollection(LinkedHashSet::new));
		}
		catch (ValidationException ex) {
			throw (ex.getCause() instanceof LimitException refusal) ? refusal : ex;
		}
	}

	boolean isFull() {
		return this.room == 0;
	}

	/** Counts a violation, and tells whether it is to be reported. */
	boolean admit(Supplier<Path> path) {
		if (isFull() || (!this.settled.isEmpty() && this.settled.contains(parameterOf(path.get())))) {
			return false;
		}
		this.room--;
		return true;
	}

	/** Returns the arguments, with {@code null} for those that are settled. */
	@Nullable Object[] unsettledArguments() {
		return this.unsettled;
	}

	/** Returns the value to check: a cross-parameter constraint sees every argument. */
	@SuppressWarnings("ReferenceEquality")
	@Nullable Object whole(@Nullable Object value) {
		return (value == this.unsettled) ? this.arguments : value;
	}

}
