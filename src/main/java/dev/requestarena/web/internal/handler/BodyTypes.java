package dev.requestarena.web.internal.handler;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.HttpEntity;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.method.HandlerMethod;

import dev.requestarena.container.PmrContainer;

/** Tells which types put a body in the arena. Thread-safe. */
public final class BodyTypes {

	/** By name, as that class needs Jackson. */
	private static final String DOCUMENT = "dev.requestarena.json.PmrJson";

	private static final Map<Type, Boolean> KNOWN = new ConcurrentReferenceHashMap<>();

	private BodyTypes() {
	}

	/**
	 * Tells whether a type is one of the library's, or has one among its arguments or
	 * fields at any depth.
	 */
	public static boolean goesToArena(Type type) {
		return KNOWN.computeIfAbsent(type, (_) -> {
			try {
				return ResolvableType.forType(type).toClass() == MemorySegment.class
						|| holds(ResolvableType.forType(type), new HashSet<>());
			}
			catch (LinkageError | TypeNotPresentException ex) {
				// A field of a class that is absent is no reason to fail an application.
				return false;
			}
		});
	}

	private static boolean holds(ResolvableType type, Set<Object> seen) {
		Class<?> raw = type.toClass();
		if (PmrContainer.class.isAssignableFrom(raw) || raw.getName().equals(DOCUMENT)) {
			return true;
		}
		if (raw.isArray()) {
			return holds(type.getComponentType(), seen);
		}
		if (seen.add(type.getType()) && Stream.of(type.getGenerics()).anyMatch((argument) -> holds(argument, seen))) {
			return true;
		}
		for (Class<?> owner = raw; owner != null && !owner.getName().startsWith("java.")
				&& seen.add(owner.getName()); owner = owner.getSuperclass()) {
			if (Stream.of(owner.getDeclaredFields())
				.anyMatch((field) -> isBound(field) && holds(ResolvableType.forField(field), seen))) {
				return true;
			}
		}
		return false;
	}

	private static boolean isBound(Field field) {
		return !Modifier.isStatic(field.getModifiers()) && !Modifier.isTransient(field.getModifiers())
				&& !field.isSynthetic() && Stream.of(field.getAnnotations())
					.noneMatch((each) -> each.annotationType().getSimpleName().equals("JsonIgnore"));
	}

	/**
	 * Under a heap limit, the library sees to every body that is not left for the handler
	 * to stream.
	 */
	public static boolean isBoundByLibrary(Type type, boolean heapIsLimited) {
		return goesToArena(type)
				|| (heapIsLimited && ResolvableType.forType(type).toClass() != InputStreamResource.class);
	}

	/** Returns the type that a converter will make of the whole body, if any. */
	public static @Nullable Type of(HandlerMethod handler) {
		for (MethodParameter parameter : handler.getMethodParameters()) {
			ResolvableType type = ResolvableType.forMethodParameter(parameter);
			if (parameter.hasParameterAnnotation(RequestBody.class)
					|| HttpEntity.class.isAssignableFrom(type.toClass())) {
				boolean wrapped = type.toClass() == Optional.class || HttpEntity.class.isAssignableFrom(type.toClass());
				return GenericTypeResolver.resolveType((wrapped ? type.getGeneric() : type).getType(),
						parameter.getContainingClass());
			}
		}
		return null;
	}

}
