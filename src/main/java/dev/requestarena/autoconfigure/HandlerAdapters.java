package dev.requestarena.autoconfigure;

import java.util.List;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.web.ArenaWebSupport;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.body.BodySupport;

/** Teaches each adapter of annotated handlers to read and write bodies in the arena. */
final class HandlerAdapters implements BeanPostProcessor {

	private final BeanFactory beans;

	HandlerAdapters(BeanFactory beans) {
		this.beans = beans;
	}

	static List<ElementType<?>> elementTypes(BeanFactory beans) {
		return beans.<ElementType<?>>getBeanProvider(ResolvableType.forClass(ElementType.class))
			.orderedStream()
			.toList();
	}

	@Override
	public Object postProcessBeforeInitialization(Object bean, String name) {
		if (bean instanceof RequestMappingHandlerAdapter adapter) {
			BodySupport.install(adapter,
					SingletonSupplier
						.of(() -> (RequestArenas) this.beans.getBean(ArenaWebSupport.class).monitor())::obtain,
					elementTypes(this.beans));
		}
		return bean;
	}

}
