package dev.requestarena.interop

import dev.requestarena.allocator.ElementTypes
import dev.requestarena.container.PmrVector
import java.util.UUID
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.junit.jupiter.api.Test

class KotlinClassesTest {

	@JvmInline
	value class Sku(val code: String)

	data class Line(val sku: Sku, var quantity: Int = 1, val sizes: Pair<Int, String?> = 1 to null)

	data class Order(
		val customer: String,
		val id: UUID = UUID.randomUUID(),
		val lines: MutableList<Line> = mutableListOf(),
		val labels: Map<String, Any?> = emptyMap(),
		var payment: Payment = Payment.Unpaid,
	) {
		var note: String? = null

		init {
			require(customer.isNotBlank())
		}
	}

	sealed class Payment(val settled: Boolean) {
		object Unpaid : Payment(false)

		data object Waived : Payment(true)

		data class Card(val digits: String, val limits: Set<Long> = emptySet()) : Payment(true)
	}

	class Report(val rows: List<String>) {
		val total by lazy { rows.size }
	}

	@Test
	fun dataClassesReadBackWithTheirDefaultsAndObjects() {
		val orders = listOf(
			Order("Ada"),
			Order("Bob", lines = mutableListOf(Line(Sku("lamp"))), payment = Payment.Card("1234")),
			Order("Cy", labels = buildMap { put("gift", listOf(1, null)) }, payment = Payment.Waived),
		)
		PmrVector(ElementTypes.of(Order::class.java)).use { stored ->
			stored.addAll(orders)
			assertThat(stored.toList()).isEqualTo(orders)
			assertThat(stored[0].payment).isSameAs(Payment.Unpaid)
			assertThat(stored[2].payment).isSameAs(Payment.Waived)
		}
	}

	@Test
	fun assignmentsInALoopAreKept() {
		PmrVector(ElementTypes.of(Order::class.java)).use { orders ->
			repeat(2) { orders.add(Order("Ada", lines = mutableListOf(Line(Sku("lamp"))))) }
			for (order in orders) {
				order.lines[0].quantity++
				order.note = "seen"
			}
			orders[1].payment = Payment.Card("1234")
			assertThat(orders.map { "${it.lines[0].quantity} ${it.note} ${it.payment.settled}" })
				.containsExactly("2 seen false", "2 seen true")
		}
	}

	@Test
	fun aLazyPropertyIsRefusedByName() {
		assertThatIllegalArgumentException()
			.isThrownBy { PmrVector(ElementTypes.of(Report::class.java)).use { it.add(Report(listOf("a"))) } }
			.withMessageContaining("Report.total")
	}

}
