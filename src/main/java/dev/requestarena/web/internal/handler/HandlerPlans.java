package dev.requestarena.web.internal.handler;

import java.io.InputStream;
import java.io.Reader;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import org.apache.commons.logging.LogFactory;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.util.unit.DataSize;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

import dev.requestarena.web.ArenaConfigurationException;
import dev.requestarena.web.RequestArena;
import dev.requestarena.web.internal.admission.HeapQueue;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.budget.BodyRatio;

/** Reads each handler's annotation and return type, once. Thread-safe. */
public final class HandlerPlans {

	private static final List<Class<?>> ASYNC_TYPES = List.of(Callable.class, WebAsyncTask.class, DeferredResult.class,
			CompletionStage.class, StreamingResponseBody.class, ResponseBodyEmitter.class);

	private final Map<Key, HandlerPlan> plans = new ConcurrentHashMap<>();

	private final RequestArenas arenas;

	private final UnaryOperator<String> placeholders;

	public HandlerPlans(RequestArenas arenas, UnaryOperator<String> placeholders) {
		this.arenas = arenas;
		this.placeholders = placeholders;
	}

	public HandlerPlan of(Object handler) {
		if (!(handler instanceof HandlerMethod method)) {
			return HandlerPlan.PLAIN;
		}
		Key key = new Key(method.getBeanType(), method.getMethod());
		HandlerPlan plan = this.plans.get(key);
		return (plan != null) ? plan : this.plans.computeIfAbsent(key, (_) -> read(method));
	}

	private HandlerPlan read(HandlerMethod handler) {
		RequestArena declared = handler.getMethodAnnotation(RequestArena.class);
		if (declared == null) {
			declared = AnnotatedElementUtils.findMergedAnnotation(handler.getBeanType(), RequestArena.class);
		}
		boolean async = mayBeAsync(handler);
		if (declared == null) {
			return new HandlerPlan(HandlerPlan.NO_LIMIT_DECLARED, async, 0, 0, HeapNeed.NONE,
					HandlerPlan.NO_LIMIT_DECLARED, readerOf(handler), new BodyRatio());
		}
		try {
			return new HandlerPlan(withinTotal(size(declared.limit(), HandlerPlan.NO_LIMIT_DECLARED), handler),
					async || declared.shared(), size(declared.reserve(), 0), factor(declared.reservePerBodyByte()),
					heapOf(declared, handler), size(declared.maxBodySize(), HandlerPlan.NO_LIMIT_DECLARED),
					readerOf(handler), new BodyRatio());
		}
		catch (IllegalArgumentException | ArithmeticException ex) {
			throw new ArenaConfigurationException(
					"@RequestArena on " + handler + " is not valid: " + ex.getMessage() + ".",
					"Give limit, reserve, heap and maxBodySize as sizes such as \"64MB\", and reservePerBodyByte and heapPerBodyByte as numbers such as \"2.5\".");
		}
	}

	private HeapNeed heapOf(RequestArena declared, HandlerMethod handler) {
		HeapQueue queue = this.arenas.heapQueue();
		long fixed = size(declared.heap(), 0);
		if (fixed > queue.limitBytes()) {
			String problem = "The heap of " + handler + " is " + fixed + " bytes, above the heap limit of "
					+ queue.limitBytes() + " bytes.";
			if (queue.isLimited()) {
				throw new ArenaConfigurationException(problem,
						"Lower the heap in its @RequestArena, or raise arena.heap.limit.");
			}
			LogFactory.getLog(HandlerPlans.class).warn(problem + " That limit, half of the heap, applies instead.");
		}
		HeapNeed need = new HeapNeed(Math.min(fixed, queue.limitBytes()), factor(declared.heapPerBodyByte()));
		if (need.isDeclared()) {
			queue.open();
		}
		return need;
	}

	private HandlerPlan.BodyReader readerOf(HandlerMethod handler) {
		Type body = BodyTypes.of(handler);
		if (body != null && BodyTypes.isBoundByLibrary(body, this.arenas.limitsHeap())) {
			return HandlerPlan.BodyReader.LIBRARY;
		}
		return Stream.of(handler.getMethod().getParameterTypes())
			.anyMatch((type) -> InputStream.class.isAssignableFrom(type) || Reader.class.isAssignableFrom(type))
					? HandlerPlan.BodyReader.HANDLER : HandlerPlan.BodyReader.UNKNOWN;
	}

	/** Spring picks by the value's own class, so {@code Object} can be anything. */
	private static boolean mayBeAsync(HandlerMethod handler) {
		ResolvableType type = ResolvableType.forMethodParameter(handler.getReturnType());
		if (type.toClass() == Object.class) {
			return true;
		}
		Class<?> value = HttpEntity.class.isAssignableFrom(type.toClass())
				? type.as(HttpEntity.class).getGeneric().toClass() : type.toClass();
		return ASYNC_TYPES.stream().anyMatch((async) -> async.isAssignableFrom(value))
				|| ReactiveAdapterRegistry.getSharedInstance().getAdapter(value) != null;
	}

	private long withinTotal(long limit, HandlerMethod handler) {
		long total = this.arenas.pool.limitBytes();
		if (limit <= total) {
			return limit;
		}
		String problem = "The limit of " + handler + " is " + limit + " bytes, above the total limit of " + total
				+ " bytes.";
		if (!this.arenas.settings.totalLimitDerived()) {
			throw new ArenaConfigurationException(problem,
					"Lower the limit in its @RequestArena, or raise arena.total-limit.");
		}
		LogFactory.getLog(HandlerPlans.class).warn(problem + " The total limit applies instead.");
		return total;
	}

	private long size(String attribute, long whenEmpty) {
		String text = this.placeholders.apply(attribute).strip();
		if (text.isEmpty()) {
			return whenEmpty;
		}
		DataSize size = DataSize.parse(text);
		if (size.isNegative()) {
			throw new IllegalArgumentException("'" + text + "' is negative");
		}
		return size.toBytes();
	}

	private double factor(String attribute) {
		String text = this.placeholders.apply(attribute).strip();
		double factor = text.isEmpty() ? 0 : Double.parseDouble(text);
		if (factor < 0 || !Double.isFinite(factor)) {
			throw new IllegalArgumentException("'" + text + "' is negative or not finite");
		}
		return factor;
	}

	/** Controllers that inherit one method may each have their own annotation. */
	private record Key(Class<?> controller, Method method) {
	}

}
