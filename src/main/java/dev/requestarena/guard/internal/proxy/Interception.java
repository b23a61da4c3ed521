package dev.requestarena.guard.internal.proxy;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/**
 * A reflective stand-in with every public interface of its target, for objects that get
 * few calls. It is equal only to itself.
 *
 * @param <T> the interface by which it is known
 */
public abstract class Interception<T> implements InvocationHandler {

	private static final @Nullable Object[] NO_ARGUMENTS = {};

	/**
	 * For a target's class, and the interface by which it is known, what makes stand-ins.
	 */
	private static final ClassValue<Map<Class<?>, Constructor<?>>> CONSTRUCTORS = new ClassValue<>() {

		@Override
		protected Map<Class<?>, Constructor<?>> computeValue(Class<?> type) {
			return new ConcurrentHashMap<>(2);
		}

	};

	protected final T target;

	private final Class<T> type;

	protected Interception(Class<T> type, T target) {
		this.type = type;
		this.target = target;
	}

	public final T standIn() {
		Class<?> actual = this.target.getClass();
		Map<Class<?>, Constructor<?>> known = CONSTRUCTORS.get(actual);
		try {
			Constructor<?> constructor = known.get(this.type);
			if (constructor == null) {
				constructor = Proxy.newProxyInstance(actual.getClassLoader(), interfacesOf(actual), this)
					.getClass()
					.getConstructor(InvocationHandler.class);
				known.put(this.type, constructor);
			}
			return this.type.cast(constructor.newInstance(this));
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalStateException("Cannot stand in for " + actual.getName(), ex);
		}
	}

	private Class<?>[] interfacesOf(Class<?> actual) {
		List<Class<?>> interfaces = new ArrayList<>(ClassUtils.getAllInterfacesForClassAsSet(actual));
		interfaces.removeIf((each) -> !Modifier.isPublic(each.getModifiers()) || each.isSealed()
				|| !each.getModule().isExported(each.getPackageName()));
		if (interfaces.stream().noneMatch(this.type::isAssignableFrom)) {
			// The target has it only by way of an interface that is not public.
			interfaces.addFirst(this.type);
		}
		return interfaces.toArray(Class<?>[]::new);
	}

	/** Returns what an object stands in for, or else the object. */
	public static @Nullable Object unwrap(@Nullable Object object) {
		return (object != null && Proxy.isProxyClass(object.getClass())
				&& Proxy.getInvocationHandler(object) instanceof Interception<?> handler) ? handler.target : object;
	}

	@Override
	@SuppressWarnings("ReferenceEquality")
	public final @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
			throws Throwable {
		@Nullable Object[] given = (arguments != null) ? arguments : NO_ARGUMENTS;
		if (method.getDeclaringClass() != Object.class) {
			return intercept(this.type.cast(proxy), method, given);
		}
		return switch (method.getName()) {
			case "equals" -> proxy == given[0];
			case "hashCode" -> System.identityHashCode(proxy);
			default -> this.target.toString();
		};
	}

	protected abstract @Nullable Object intercept(T standIn, Method method, @Nullable Object[] arguments)
			throws Throwable;

	protected final @Nullable Object proceed(Method method, @Nullable Object[] arguments) throws Throwable {
		try {
			return method.invoke(this.target, arguments);
		}
		catch (InvocationTargetException ex) {
			throw ex.getTargetException();
		}
	}

}
