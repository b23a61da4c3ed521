package dev.requestarena.guard.internal.proxy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.stream.Stream;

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

	private static final ClassValue<Class<?>[]> INTERFACES = new ClassValue<>() {
		@Override
		protected Class<?>[] computeValue(Class<?> type) {
			return ClassUtils.getAllInterfacesForClassAsSet(type)
				.stream()
				.filter((each) -> Modifier.isPublic(each.getModifiers()) && !each.isSealed()
						&& each.getModule().isExported(each.getPackageName()))
				.toArray(Class<?>[]::new);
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
		Class<?>[] interfaces = INTERFACES.get(actual);
		if (Arrays.stream(interfaces).noneMatch(this.type::isAssignableFrom)) {
			// The target has it only by way of an interface that is not public.
			interfaces = Stream.concat(Stream.of(this.type), Arrays.stream(interfaces)).toArray(Class<?>[]::new);
		}
		return this.type.cast(Proxy.newProxyInstance(actual.getClassLoader(), interfaces, this));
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
