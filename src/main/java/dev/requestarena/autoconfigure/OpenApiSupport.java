package dev.requestarena.autoconfigure;

import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

import dev.requestarena.allocator.PolymorphicAllocator;

/** Tells springdoc, if the application has it, about the library's types. */
final class OpenApiSupport {

	private static final String SPRINGDOC = "org.springdoc.core.utils.SpringDocUtils";

	private OpenApiSupport() {
	}

	/** It goes by reflection, so that the library is tied to no version of springdoc. */
	static void hideAllocators(@Nullable ClassLoader loader) {
		if (!ClassUtils.isPresent(SPRINGDOC, loader)) {
			return;
		}
		try {
			Class<?> utils = ClassUtils.forName(SPRINGDOC, loader);
			utils.getMethod("addRequestWrapperToIgnore", Class[].class)
				.invoke(utils.getMethod("getConfig").invoke(null),
						(Object) new Class<?>[] { PolymorphicAllocator.class });
		}
		catch (ReflectiveOperationException | LinkageError ex) {
			LogFactory.getLog(OpenApiSupport.class).warn("springdoc will list allocators as parameters", ex);
		}
	}

}
