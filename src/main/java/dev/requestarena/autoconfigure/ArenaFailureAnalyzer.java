package dev.requestarena.autoconfigure;

import dev.requestarena.web.ArenaConfigurationException;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Shows what is wrong with the arena's settings or wiring, and what to do. */
@Order(Ordered.HIGHEST_PRECEDENCE)
class ArenaFailureAnalyzer extends AbstractFailureAnalyzer<ArenaConfigurationException> {

	@Override
	protected FailureAnalysis analyze(Throwable failure, ArenaConfigurationException cause) {
		return new FailureAnalysis(cause.problem(), cause.remedy(), cause);
	}

}
