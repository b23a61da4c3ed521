package dev.requestarena.web.internal.binding;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.web.ArenaConfigurationException;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;

/** Gives a handler's {@code PolymorphicAllocator<Byte>} parameter the request's arena. */
public final class AllocatorArgumentResolver implements HandlerMethodArgumentResolver {

	@Override
	public boolean supportsParameter(MethodParameter parameter) {
		return parameter.getParameterType() == PolymorphicAllocator.class;
	}

	@Override
	public Object resolveArgument(MethodParameter parameter, @Nullable ModelAndViewContainer model,
			NativeWebRequest request, @Nullable WebDataBinderFactory binders) {
		Class<?> element = ResolvableType.forMethodParameter(parameter).resolveGeneric();
		if (element != null && element != Byte.class) {
			throw new ArenaConfigurationException(
					parameter.getExecutable() + " asks for an allocator of " + element.getName() + ".",
					"Declare a PolymorphicAllocator<Byte>, and rebind it to the element type.");
		}
		HeldArena arena = ThreadBinding.current();
		if (arena == null) {
			throw new ArenaConfigurationException(
					parameter.getExecutable() + " asks for an allocator, but the request has no arena.",
					"Leave arena.enabled true; under MockMvc, add the application's filters.");
		}
		return arena.allocator();
	}

}
