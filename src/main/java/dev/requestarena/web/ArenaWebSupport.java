package dev.requestarena.web;

import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.task.TaskDecorator;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.arena.ThreadBinding;
import dev.requestarena.web.internal.async.CarriedTask;
import dev.requestarena.web.internal.binding.AllocatorArgumentResolver;
import dev.requestarena.web.internal.binding.BindingFilter;
import dev.requestarena.web.internal.binding.PlanInterceptor;
import dev.requestarena.web.internal.body.FunctionalBodies;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.handler.HandlerForecast;
import dev.requestarena.web.internal.handler.HandlerPlans;
import dev.requestarena.web.internal.jetty.JettyRequestEnd;
import dev.requestarena.web.internal.refusal.RefusalFilter;
import dev.requestarena.web.internal.refusal.RefusalResolver;
import dev.requestarena.web.internal.request.RequestEndListener;

/**
 * The parts that bind arenas to requests, for auto-configuration to register.
 * Applications have no need of it. Thread-safe; it lives as long as the application, and
 * owns one housekeeping thread.
 */
public final class ArenaWebSupport implements WebMvcConfigurer, AutoCloseable {

	private final RequestArenas arenas;

	private final HandlerPlans plans;

	private final HandlerForecast forecast;

	/**
	 * Creates the parts.
	 * @param pool where all arenas take their chunks; it is not closed with this
	 * @param settings limits and times
	 * @param listeners asked for at each event, so that a listener may use the monitor
	 * @param placeholders resolves the attributes of {@link RequestArena}
	 */
	public ArenaWebSupport(ChunkPool pool, ArenaSettings settings, Supplier<List<ArenaListener>> listeners,
			UnaryOperator<String> placeholders) {
		this(pool, settings, BodyLimits.DEFAULTS, listeners, placeholders);
	}

	/**
	 * Creates the parts, with limits on bodies.
	 * @hidden
	 */
	@SuppressWarnings("InvalidBlockTag")
	public ArenaWebSupport(ChunkPool pool, ArenaSettings settings, BodyLimits bodyLimits,
			Supplier<List<ArenaListener>> listeners, UnaryOperator<String> placeholders) {
		this.arenas = new RequestArenas(pool, settings, bodyLimits, listeners);
		this.plans = new HandlerPlans(this.arenas, placeholders);
		this.forecast = new HandlerForecast(this.plans);
	}

	/** Returns the allocator of the request that this thread works for, if any. */
	public static @Nullable PolymorphicAllocator<Byte> currentAllocator() {
		HeldArena arena = ThreadBinding.current();
		return (arena != null) ? arena.allocator() : null;
	}

	/** Returns the resolver of allocator parameters, which fails where there is none. */
	public static HandlerMethodArgumentResolver argumentResolver() {
		return new AllocatorArgumentResolver();
	}

	/**
	 * Learns the application's handlers.
	 * @throws ArenaConfigurationException if one has a faulty {@link RequestArena}
	 */
	public void learnHandlers(Collection<RequestMappingHandlerMapping> mappings) {
		this.forecast.learn(mappings);
	}

	/** Returns the read-only view. */
	public ArenaMonitor monitor() {
		return this.arenas;
	}

	/** Returns the default resource for threads that work for no request. */
	public MemoryResource defaultResource() {
		return this.arenas.outsideResource();
	}

	/** Returns the filter that goes first, on every dispatch but a forward. */
	public Filter bindingFilter() {
		return new BindingFilter(this.arenas, this.forecast);
	}

	/** Returns the filter that goes just inside Spring's observation filter. */
	public Filter refusalFilter() {
		return new RefusalFilter();
	}

	/** Lets an arena last until the error page, unless Tomcat's valve sees to that. */
	public void watchRequests(ServletContext context) {
		boolean jetty = context.getClass().getName().startsWith("org.eclipse.jetty.ee11.");
		if (!(jetty && JettyRequestEnd.addTo(context))) {
			RequestEndListener.addTo(context);
		}
	}

	/** Returns a decorator that follows only requests whose arena is already shared. */
	public TaskDecorator sharedArenaDecorator() {
		return CarriedTask::ifShared;
	}

	@Override
	public void addInterceptors(InterceptorRegistry registry) {
		// Last, so that a request which another interceptor rejects never queues.
		registry.addInterceptor(new PlanInterceptor(this.plans)).order(Ordered.LOWEST_PRECEDENCE);
		registry.addInterceptor(new FunctionalBodies(this.arenas)).order(Ordered.LOWEST_PRECEDENCE);
	}

	@Override
	public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
		resolvers.add(argumentResolver());
	}

	@Override
	public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
		resolvers.addFirst(new RefusalResolver());
	}

	/** Stops housekeeping, and releases the arenas that are still held. */
	@Override
	public void close() {
		this.arenas.close();
	}

}
