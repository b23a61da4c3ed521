package dev.requestarena.web;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.security.Principal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestAttributeEvent;
import jakarta.servlet.ServletRequestAttributeListener;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.catalina.servlets.DefaultServlet;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.task.TaskDecorator;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.DelegatingFilterProxy;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.util.ContentCachingResponseWrapper;

import dev.requestarena.autoconfigure.ArenaAutoConfiguration;

/** An application that knows nothing of arenas, and notes every callback that it gets. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@ImportAutoConfiguration(OrdinaryApplication.TracingStarter.class)
@EnableAsync
@EnableWebSecurity
@Import({ OrdinaryApplication.Callbacks.class, OrdinaryApplication.Handlers.class, OrdinaryApplication.Work.class })
class OrdinaryApplication {

	private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

	@Bean
	SecurityFilterChain security(HttpSecurity http) {
		return http.csrf(CsrfConfigurer::disable)
			.httpBasic(Customizer.withDefaults())
			.authorizeHttpRequests((all) -> all.requestMatchers("/private").authenticated().anyRequest().permitAll())
			.build();
	}

	/** Spring Security's own wrappers would turn sendfile off, so files go past it. */
	@Bean
	FilterRegistrationBean<Filter> securityFilter(@Qualifier("springSecurityFilterChain") Filter security) {
		FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(new DelegatingFilterProxy(security) {

			@Override
			public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
					throws ServletException, IOException {
				if (((HttpServletRequest) request).getRequestURI().startsWith("/files/")) {
					chain.doFilter(request, response);
				}
				else {
					super.doFilter(request, response, chain);
				}
			}

		});
		registration.setOrder(-100);
		return registration;
	}

	@Bean
	FilterRegistrationBean<Filter> noSecondSecurityFilter(@Qualifier("springSecurityFilterChain") Filter security) {
		FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(security);
		registration.setEnabled(false);
		return registration;
	}

	@Bean
	UserDetailsService users() {
		return new InMemoryUserDetailsManager(User.withUsername("user").password("{noop}secret").roles("USER").build());
	}

	/** Keeps each reply back to log it, as such filters do. */
	@Bean
	FilterRegistrationBean<Filter> loggingFilter(Callbacks callbacks) {
		FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
			var cached = new ContentCachingResponseWrapper((HttpServletResponse) response);
			chain.doFilter(request, cached);
			callbacks.note(request, "logged " + cached.getStatus() + ", " + cached.getContentSize() + " bytes, async "
					+ request.isAsyncStarted() + ", committed " + response.isCommitted());
			cached.copyBodyToResponse();
		});
		registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
		registration.setUrlPatterns(List.of("/logged/*"));
		return registration;
	}

	@Bean
	ServletRegistrationBean<DefaultServlet> files() {
		return new ServletRegistrationBean<>(new DefaultServlet(), "/files/*");
	}

	@AutoConfiguration(after = ArenaAutoConfiguration.class)
	static class TracingStarter {

		@Bean
		@ConditionalOnMissingBean
		TaskDecorator tracing() {
			return (task) -> {
				String tenant = TENANT.get();
				return () -> {
					TENANT.set(tenant);
					task.run();
					TENANT.remove();
				};
			};
		}

	}

	static class Callbacks implements ServletRequestListener, ServletRequestAttributeListener {

		final List<String> notes = new CopyOnWriteArrayList<>();

		final AtomicInteger open = new AtomicInteger();

		private volatile Thread first;

		/** Which thread ends an asynchronous request is a matter of chance. */
		void note(ServletRequest request, String what) {
			boolean anyThread = ((HttpServletRequest) request).getHeader("Async") != null;
			this.notes.add(what + (anyThread ? "" : ", same thread " + Thread.currentThread().equals(this.first)));
		}

		@Override
		public void requestInitialized(ServletRequestEvent event) {
			HttpServletRequest request = (HttpServletRequest) event.getServletRequest();
			this.open.incrementAndGet();
			this.first = Thread.currentThread();
			note(request,
					"began " + request.getRequestURI() + " with " + Collections.list(request.getAttributeNames()));
			TENANT.set(request.getHeader("Tenant"));
		}

		@Override
		public void requestDestroyed(ServletRequestEvent event) {
			note(event.getServletRequest(), "ended");
			TENANT.remove();
			this.open.decrementAndGet();
		}

		@Override
		public void attributeAdded(ServletRequestAttributeEvent event) {
			if (event.getName().contains("requestarena") || event.getName().contains("sendfile")) {
				note(event.getServletRequest(), "attribute " + event.getName());
			}
		}

	}

	static class Work {

		@Async
		CompletableFuture<String> tenant() {
			return CompletableFuture.completedFuture("task of " + TENANT.get());
		}

	}

	@RestController
	static class Handlers {

		private final Work work;

		Handlers(Work work) {
			this.work = work;
		}

		@RequestMapping({ "/conflict", "/logged/conflict" })
		ResponseEntity<String> conflict() {
			return ResponseEntity.status(409).body("a conflict");
		}

		@RequestMapping({ "/throw", "/logged/throw" })
		void fail() {
			throw new UnsupportedOperationException("as asked");
		}

		@RequestMapping("/private")
		String name(Principal user) {
			return user.getName();
		}

		@PostMapping("/order")
		Order echo(@RequestBody Order order) {
			return order;
		}

		@PostMapping("/upload")
		String upload(@RequestParam MultipartFile file, @RequestParam String note) {
			return file.getOriginalFilename() + " " + file.getSize() + " " + note;
		}

		@PostMapping("/lines")
		long lines(Reader body) {
			return new BufferedReader(body).lines().count();
		}

		@GetMapping({ "/long", "/logged/long" })
		String longText() {
			return "compressible ".repeat(5000);
		}

		@GetMapping("/redirect")
		void redirect(HttpServletResponse response) throws IOException {
			response.sendRedirect("/long");
		}

		@GetMapping("/joined")
		String joined() {
			return this.work.tenant().join();
		}

		@GetMapping("/future")
		CompletableFuture<String> future() {
			return this.work.tenant();
		}

		@RequestMapping("/callable")
		Callable<ResponseEntity<String>> callable() {
			return () -> ResponseEntity.status(422).body("worker of " + TENANT.get());
		}

		@GetMapping("/events")
		SseEmitter events() throws IOException {
			SseEmitter emitter = new SseEmitter();
			emitter.send("first");
			emitter.send("last");
			emitter.complete();
			return emitter;
		}

	}

	record Order(LocalDate day, BigDecimal price, String note) {
	}

}
