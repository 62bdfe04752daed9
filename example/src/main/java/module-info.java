/** The example of the README. */
module example {
    requires org.krylane.solvers;
}
