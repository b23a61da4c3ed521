package dev.requestarena.autoconfigure;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

import dev.requestarena.container.PmrContainer;

/**
 * A Swagger {@code ModelConverter} that passes each container on as the {@code java.util}
 * type which it implements. It is a proxy, so that the library is tied to no version of
 * Swagger.
 */
final class ContainerSchemas implements InvocationHandler {

	private static final String CONVERTERS = "io.swagger.v3.core.converter.";

	private static final List<Class<?>> INTERFACES = List.of(Map.class, Set.class, List.class, Collection.class);

	private static boolean installed;

	static synchronized void install(@Nullable ClassLoader loader) throws ReflectiveOperationException {
		if (installed) {
			return;
		}
		Class<?> contract = ClassUtils.forName(CONVERTERS + "ModelConverter", loader);
		Class<?> registry = ClassUtils.forName(CONVERTERS + "ModelConverters", loader);
		Object converter = Proxy.newProxyInstance(loader, new Class<?>[] { contract }, new ContainerSchemas());
		for (boolean version31 : new boolean[] { false, true }) {
			registry.getMethod("addConverter", contract)
				.invoke(registry.getMethod("getInstance", boolean.class).invoke(null, version31), converter);
		}
		installed = true;
	}

	@Override
	public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
		return switch (method.getName()) {
			case "resolve" -> resolve(method, arguments);
			case "equals" ->
				Proxy.isProxyClass(arguments[0].getClass()) && equals(Proxy.getInvocationHandler(arguments[0]));
			default -> method.isDefault() ? InvocationHandler.invokeDefault(proxy, method, arguments)
					: method.invoke(this, arguments);
		};
	}

	/** The arguments are an annotated type, a context and the converters that follow. */
	private static @Nullable Object resolve(Method method, Object[] arguments) throws Throwable {
		Class<?> annotated = method.getParameterTypes()[0];
		if (annotated.getMethod("getType").invoke(arguments[0]) instanceof Type declared) {
			JavaType type = TypeFactory.defaultInstance().constructType(declared);
			Optional<Class<?>> standard = INTERFACES.stream().filter(type::isTypeOrSubTypeOf).findFirst();
			if (type.isTypeOrSubTypeOf(PmrContainer.class) && standard.isPresent()) {
				annotated.getMethod("setType", Type.class).invoke(arguments[0], type.findSuperType(standard.get()));
			}
		}
		Iterator<?> others = (Iterator<?>) arguments[2];
		try {
			return others.hasNext() ? method.invoke(others.next(), arguments) : null;
		}
		catch (InvocationTargetException ex) {
			throw ex.getTargetException();
		}
	}

}
