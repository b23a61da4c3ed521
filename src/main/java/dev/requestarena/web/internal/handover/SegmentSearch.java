package dev.requestarena.web.internal.handover;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ReflectionUtils;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.internal.derive.DataClasses;
import dev.requestarena.memory.MemoryResource;

/**
 * Looks through a value for live native memory: in its fields, and in the JDK's
 * collections and holders. A container is found by its pages, so views of one are too,
 * and none of its elements is read. Neither is a collection that is not the JDK's asked
 * for its elements, since it might load them.
 */
final class SegmentSearch {

	/** Through these the whole application can be reached, and they are not data. */
	private static final List<Class<?>> NOT_DATA = List.of(Allocator.class, MemoryResource.class, ElementType.class,
			ServletRequest.class, ServletResponse.class, BeanFactory.class, ClassLoader.class, Thread.class,
			Enum.class);

	private static final List<String> NOT_DATA_PACKAGES = List.of("dev.requestarena.web.internal.",
			"dev.requestarena.guard.internal.", "dev.requestarena.memory.internal.", "org.apache.catalina.",
			"org.eclipse.jetty.", "org.hibernate.", "org.springframework.aop.", "tools.jackson.");

	private static final Pattern WRAPPERS = Pattern
		.compile("java\\.util\\.Collections\\$(Unmodifiable|Synchronized|Checked).*");

	private static final ClassValue<Field[]> FIELDS = new ClassValue<>() {

		@Override
		protected Field[] computeValue(Class<?> type) {
			if (NOT_DATA.stream().anyMatch((each) -> each.isAssignableFrom(type))
					|| NOT_DATA_PACKAGES.stream().anyMatch(type.getName()::startsWith)) {
				return new Field[0];
			}
			List<Field> fields = new ArrayList<>();
			try {
				for (Class<?> owner = type; owner != null
						&& !DataClasses.isOfJdk(owner); owner = owner.getSuperclass()) {
					Stream.of(owner.getDeclaredFields()).filter(SegmentSearch::mayLeadOn).forEach(fields::add);
				}
			}
			catch (LinkageError ex) {
				// A field of a class that is absent is no reason to fail a call.
			}
			return fields.toArray(Field[]::new);
		}

	};

	private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

	private final Deque<Object> pending = new ArrayDeque<>();

	private SegmentSearch() {
	}

	static boolean finds(@Nullable Object value, Predicate<MemorySegment> wanted) {
		SegmentSearch search = new SegmentSearch();
		search.offer(value);
		for (Object next = search.pending.poll(); next != null; next = search.pending.poll()) {
			if (!(next instanceof MemorySegment block)) {
				search.open(next);
			}
			else if (block.isNative() && block.byteSize() > 0 && block.scope().isAlive() && wanted.test(block)) {
				return true;
			}
		}
		return false;
	}

	private void offer(@Nullable Object value) {
		if (value != null && !isLeaf(value) && this.seen.add(value)) {
			this.pending.add(value);
		}
	}

	/** Spares the set of what was seen the bulk of a large heap value. */
	private static boolean isLeaf(Object value) {
		return FIELDS.get(value.getClass()).length == 0 && !(value instanceof MemorySegment || value instanceof Object[]
				|| value instanceof Collection || value instanceof Map || value instanceof Map.Entry
				|| value instanceof Optional || value instanceof AtomicReference || value instanceof CompletableFuture);
	}

	private void open(Object value) {
		for (Field field : FIELDS.get(value.getClass())) {
			offer(ReflectionUtils.getField(field, value));
		}
		try {
			switch (value) {
				case Object[] array -> Arrays.asList(array).forEach(this::offer);
				case Serializable wrapper when isWrapper(wrapper) -> new Unwrapping().writeObject(wrapper);
				case Collection<?> elements when hasJdkStorage(value) -> elements.forEach(this::offer);
				case Map<?, ?> map when hasJdkStorage(value) -> map.forEach(this::offerBoth);
				case Map.Entry<?, ?> entry when hasJdkStorage(value) -> offerBoth(entry.getKey(), entry.getValue());
				case Optional<?> optional -> offer(optional.orElse(null));
				case AtomicReference<?> reference -> offer(reference.get());
				case CompletableFuture<?> future when future.state() == Future.State.SUCCESS ->
					offer(future.resultNow());
				default -> {
				}
			}
		}
		catch (IOException | RuntimeException ex) {
			// A collection that another thread changes is no reason to fail a call.
		}
	}

	private void offerBoth(@Nullable Object key, @Nullable Object value) {
		offer(key);
		offer(value);
	}

	private static boolean isWrapper(Object value) {
		return WRAPPERS.matcher(value.getClass().getName()).matches();
	}

	/**
	 * Tells whether the elements lie in a class of the JDK's, whose fields are closed.
	 */
	private static boolean hasJdkStorage(Object value) {
		Class<?> base = value.getClass();
		while (!DataClasses.isOfJdk(base)) {
			base = base.getSuperclass();
		}
		return base != Object.class && !Modifier.isAbstract(base.getModifiers());
	}

	private static boolean mayLeadOn(Field field) {
		Class<?> type = field.getType();
		boolean scalar = type.isPrimitive() || type == String.class || type.isEnum()
				|| Number.class.isAssignableFrom(type) || type.getName().startsWith("java.time.");
		return !scalar && !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible();
	}

	/**
	 * Serialization is the one way to see what {@code unmodifiableList} and its like
	 * wrap. Nothing is written, and no object but the JDK's own is serialized.
	 */
	private final class Unwrapping extends ObjectOutputStream {

		Unwrapping() throws IOException {
			super(OutputStream.nullOutputStream());
			enableReplaceObject(true);
		}

		@Override
		protected @Nullable Object replaceObject(Object part) {
			if (DataClasses.isOfJdk(part.getClass()) && part instanceof Serializable && !(part instanceof String)) {
				return part;
			}
			offer(part);
			return null;
		}

	}

}
