package dev.requestarena.guard.internal.http;

import dev.requestarena.guard.internal.core.Checkpoints;
import org.springframework.http.HttpMethod;
import java.net.URI;
import java.io.InputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

import dev.requestarena.guard.internal.proxy.Interception;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;

/**
 * Puts a checkpoint on the replies to each {@link RestClient} that is a bean, or is built
 * by one. It wraps the client's request factory, because an interceptor would make Spring
 * buffer each request body on the heap.
 */
public final class GuardedRestClients implements BeanPostProcessor {

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		return switch (bean) {
			case RestClient client -> guarded(client);
			case RestClient.Builder builder -> new GuardedBuilder(builder).standIn();
			default -> bean;
		};
	}

	/** A client that is not Spring's own, such as a mock, stays as it is. */
	private static RestClient guarded(RestClient client) {
		Field field = ReflectionUtils.findField(client.getClass(), "clientRequestFactory");
		if (field == null || !field.trySetAccessible()
				|| !(ReflectionUtils.getField(field, client) instanceof ClientHttpRequestFactory factory)
				|| factory instanceof GuardedFactory) {
			return client;
		}
		return client.mutate().requestFactory(new GuardedFactory(factory)).build();
	}

	private static final class GuardedBuilder extends Interception<RestClient.Builder> {

		GuardedBuilder(RestClient.Builder target) {
			super(RestClient.Builder.class, target);
		}

		@Override
		protected @Nullable Object intercept(RestClient.Builder standIn, Method method, @Nullable Object[] arguments)
				throws Throwable {
			Object result = proceed(method, arguments);
			if (result instanceof RestClient.Builder next) {
				return next.equals(this.target) ? standIn : new GuardedBuilder(next).standIn();
			}
			return (result instanceof RestClient client) ? guarded(client) : result;
		}

	}

	private record GuardedFactory(ClientHttpRequestFactory factory) implements ClientHttpRequestFactory {

		@Override
		public ClientHttpRequest createRequest(URI uri, HttpMethod method) throws IOException {
			return new GuardedRequest(this.factory.createRequest(uri, method)).standIn();
		}

	}

	private static final class GuardedRequest extends Interception<ClientHttpRequest> {

		GuardedRequest(ClientHttpRequest target) {
			super(ClientHttpRequest.class, target);
		}

		@Override
		protected @Nullable Object intercept(ClientHttpRequest standIn, Method method, @Nullable Object[] arguments)
				throws Throwable {
			Object result = proceed(method, arguments);
			return (result instanceof ClientHttpResponse reply) ? new GuardedReply(reply).standIn() : result;
		}

	}

	private static final class GuardedReply extends Interception<ClientHttpResponse> {

		private @Nullable InputStream given;

		private @Nullable InputStream checked;

		GuardedReply(ClientHttpResponse target) {
			super(ClientHttpResponse.class, target);
		}

		@Override
		protected @Nullable Object intercept(ClientHttpResponse standIn, Method method, @Nullable Object[] arguments)
				throws Throwable {
			Object result = proceed(method, arguments);
			if (!(result instanceof InputStream body)) {
				return result;
			}
			if (!body.equals(this.given)) {
				this.given = body;
				this.checked = Checkpoints.reply(body);
			}
			return this.checked;
		}

	}

}
