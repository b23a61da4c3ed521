package dev.requestarena.autoconfigure;

import java.util.List;
import java.util.function.Supplier;

import dev.requestarena.web.ArenaListener;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Collects the listeners once every singleton exists, so that a listener may itself
 * depend on the arena's beans.
 */
final class ListenerBeans implements Supplier<List<ArenaListener>>, SmartInitializingSingleton {

	private final ObjectProvider<ArenaListener> provider;

	private volatile List<ArenaListener> listeners = List.of();

	ListenerBeans(ObjectProvider<ArenaListener> provider) {
		this.provider = provider;
	}

	@Override
	public void afterSingletonsInstantiated() {
		this.listeners = this.provider.orderedStream().toList();
	}

	@Override
	public List<ArenaListener> get() {
		return this.listeners;
	}

}
