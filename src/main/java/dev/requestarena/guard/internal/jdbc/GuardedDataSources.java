package dev.requestarena.guard.internal.jdbc;

import org.springframework.util.ClassUtils;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.util.ReflectionUtils;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.Arrays;

import javax.sql.DataSource;

import dev.requestarena.guard.internal.proxy.Interception;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;

/**
 * Gives the connections of each {@link DataSource} bean their checkpoints. The bean
 * becomes a Spring proxy of its own class, which injection, metrics and health all see
 * through. It is ordered, so that it meets the pool before other libraries have wrapped
 * it.
 */
public final class GuardedDataSources implements BeanPostProcessor, Ordered {

	private static final Log logger = LogFactory.getLog(GuardedDataSources.class);

	private final ConfigurableListableBeanFactory beans;

	public GuardedDataSources(ConfigurableListableBeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (!(bean instanceof DataSource source)) {
			return bean;
		}
		boolean subclass = canBeSubclassed(ClassUtils.getUserClass(source));
		if (!subclass && !Proxy.isProxyClass(source.getClass()) && !isDeclaredAsInterface(name)) {
			logger.warn("The heap guard does not watch the data source '" + name + "', as its class cannot be "
					+ "proxied. Declare the bean as a DataSource to have it watched.");
			return bean;
		}
		if (!DriverSockets.install(source)) {
			logger.info("The heap guard has no checkpoint at the sockets of the data source '" + name
					+ "'. If its driver buffers whole results, set a fetch size.");
		}
		ProxyFactory factory = new ProxyFactory(source);
		factory.setProxyTargetClass(subclass);
		Advice advice = new Advice(source, subclass ? poolField(source.getClass()) : null);
		factory.addAdvice(advice);
		Object proxy = factory.getProxy(this.beans.getBeanClassLoader());
		advice.showPool(proxy);
		return proxy;
	}

	/**
	 * Spring Boot's metrics read this private field of HikariCP's from the bean itself.
	 */
	private static @Nullable Field poolField(Class<?> type) {
		Field field = ReflectionUtils.findField(type, "pool");
		return (field != null && field.getDeclaringClass().getName().equals("com.zaxxer.hikari.HikariDataSource")
				&& field.trySetAccessible()) ? field : null;
	}

	/** A final method would run on the proxy, whose fields are empty. */
	private static boolean canBeSubclassed(Class<?> type) {
		return !Modifier.isFinal(type.getModifiers()) && !type.isSealed()
				&& !Arrays.stream(type.getDeclaredConstructors())
					.allMatch((made) -> Modifier.isPrivate(made.getModifiers()))
				&& Arrays.stream(type.getMethods())
					.noneMatch((method) -> Modifier.isFinal(method.getModifiers()) && isOwn(method));
	}

	private static boolean isOwn(Method method) {
		return method.getDeclaringClass() != Object.class && !Modifier.isStatic(method.getModifiers());
	}

	private boolean isDeclaredAsInterface(String name) {
		return this.beans.containsBeanDefinition(name)
				&& this.beans.getMergedBeanDefinition(name).getResolvableType().toClass().isInterface();
	}

	private record Advice(DataSource source, @Nullable Field pool) implements MethodInterceptor {

		@Override
		public @Nullable Object invoke(MethodInvocation call) throws Throwable {
			// A pool is handed its own connections, as to evict one.
			@Nullable Object[] arguments = call.getArguments();
			for (int i = 0; i < arguments.length; i++) {
				arguments[i] = Interception.unwrap(arguments[i]);
			}
			Object result = call.proceed();
			if (!(result instanceof Connection connection) || call.getMethod().getReturnType() != Connection.class) {
				return result;
			}
			showPool(((ProxyMethodInvocation) call).getProxy());
			return new CheckedConnection(connection).standIn();
		}

		/** The pool starts with its first connection. */
		void showPool(Object proxy) {
			if (this.pool != null && ReflectionUtils.getField(this.pool, proxy) == null) {
				ReflectionUtils.setField(this.pool, proxy, ReflectionUtils.getField(this.pool, this.source));
			}
		}

	}

}
