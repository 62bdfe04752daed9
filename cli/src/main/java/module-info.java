/** The command line. */
@SuppressWarnings("requires-automatic") // JFreeChart and the progress bar are not modules
module org.krylane.cli {
    requires com.google.gson;
    requires info.picocli;
    requires java.desktop;
    requires me.tongfei.progressbar;
    requires org.jfree.jfreechart;
    requires org.krylane.bridge;
    requires org.krylane.flow;
    requires org.krylane.kernels;
    requires org.krylane.perf;
    requires static org.jspecify;

    opens org.krylane.cli to
            info.picocli;
}
