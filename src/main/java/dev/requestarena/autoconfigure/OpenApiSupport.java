package dev.requestarena.autoconfigure;

import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;

import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrString;

/** Tells springdoc, if the application has it, about the library's types. */
final class OpenApiSupport {

	private static final String SPRINGDOC = "org.springdoc.core.utils.SpringDocUtils";

	private OpenApiSupport() {
	}

	static void hideAllocators(@Nullable ClassLoader loader) {
		tell(loader, "addRequestWrapperToIgnore", (Object) new Class<?>[] { PolymorphicAllocator.class });
	}

	static void describeBodies(@Nullable ClassLoader loader) {
		try {
			if (ClassUtils.isPresent(SPRINGDOC, loader)) {
				ContainerSchemas.install(loader);
			}
		}
		catch (ReflectiveOperationException | LinkageError ex) {
			LogFactory.getLog(OpenApiSupport.class).warn("springdoc will describe containers as beans", ex);
		}
		tell(loader, "replaceWithClass", PmrString.class, String.class);
		tell(loader, "replaceWithClass", MemorySegment.class, byte[].class);
		if (ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", loader)) {
			tell(loader, "replaceWithClass", ClassUtils.resolveClassName("dev.requestarena.json.PmrJson", loader),
					Object.class);
		}
	}

	/** It goes by reflection, so that the library is tied to no version of springdoc. */
	private static void tell(@Nullable ClassLoader loader, String method, Object... arguments) {
		if (!ClassUtils.isPresent(SPRINGDOC, loader)) {
			return;
		}
		try {
			Class<?> utils = ClassUtils.forName(SPRINGDOC, loader);
			utils.getMethod(method, Stream.of(arguments).map(Object::getClass).toArray(Class<?>[]::new))
				.invoke(utils.getMethod("getConfig").invoke(null), arguments);
		}
		catch (ReflectiveOperationException | LinkageError ex) {
			LogFactory.getLog(OpenApiSupport.class).warn("springdoc may describe the library's types wrongly", ex);
		}
	}

}
