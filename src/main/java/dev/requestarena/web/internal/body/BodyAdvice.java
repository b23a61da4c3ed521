package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.lang.reflect.Type;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

import dev.requestarena.web.internal.request.RequestLifecycle;

/** Puts the {@link BodyAdmitter} before the converters of annotated handlers. */
final class BodyAdvice extends RequestBodyAdviceAdapter {

	private final BodyAdmitter admitter;

	BodyAdvice(BodyAdmitter admitter) {
		this.admitter = admitter;
	}

	private static Type resolve(Type type, MethodParameter parameter) {
		return GenericTypeResolver.resolveType(type, parameter.getContainingClass());
	}

	private static @Nullable HttpServletRequest currentRequest() {
		return (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current)
				? current.getRequest() : null;
	}

	private static @Nullable RequestLifecycle lifecycleOf(@Nullable HttpServletRequest request) {
		return (request != null) ? RequestLifecycle.of(request) : null;
	}

	@Override
	public boolean supports(MethodParameter parameter, Type declared,
			Class<? extends HttpMessageConverter<?>> converter) {
		return this.admitter.handles(resolve(declared, parameter));
	}

	@Override
	public HttpInputMessage beforeBodyRead(HttpInputMessage message, MethodParameter parameter, Type declared,
			Class<? extends HttpMessageConverter<?>> converter) throws IOException {
		HttpServletRequest request = currentRequest();
		RequestLifecycle lifecycle = lifecycleOf(request);
		return (request != null && lifecycle != null)
				? this.admitter.admit(message, resolve(declared, parameter), converter, request, lifecycle) : message;
	}

	@Override
	public Object afterBodyRead(Object body, HttpInputMessage message, MethodParameter parameter, Type type,
			Class<? extends HttpMessageConverter<?>> converter) {
		RequestLifecycle lifecycle = lifecycleOf(currentRequest());
		if (lifecycle != null) {
			lifecycle.arena.admission.bound();
		}
		return body;
	}

	@Override
	public @Nullable Object handleEmptyBody(@Nullable Object body, HttpInputMessage message, MethodParameter parameter,
			Type type, Class<? extends HttpMessageConverter<?>> converter) {
		HttpServletRequest request = currentRequest();
		RequestLifecycle lifecycle = lifecycleOf(request);
		if (request != null && lifecycle != null) {
			lifecycle.fitting.reserveAsDeclared(request);
			lifecycle.fitting.takeHeap(0, request);
		}
		return body;
	}

}
