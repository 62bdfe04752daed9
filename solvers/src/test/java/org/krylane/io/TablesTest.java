package org.krylane.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.testing.Fixtures;

/** Matrices and vectors as plain tables. A tilde stands for a line end, and an arrow for a tab. */
class TablesTest {
    @TempDir
    Path folder;

    private Path file(String lines) throws IOException {
        return Files.writeString(
                folder.resolve("table"), lines.replace('~', '\n').replace('>', '\t'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 1 4~1 2 -1.5~2 1 2~2 2 5                                 | 1
            0,0,4~0,1,-1.5~1,0,2~1,1,3~1,1,2                           | 0
            row;col;value~1;1;4~1;2;-1,5~2;1;2~2;2;5                   | 1
            % by savetxt~1.0e0>1.0e0>5~0e0>1e0>-1.5~1>0>2~0>0>4 # last | 0
            value,col,row~4,1,1~-1.5,2,1~2,1,2~5,2,2                   | 1
            ,row,col,data~0,0,0,4~1,0,1,-1.5~2,1,0,2~3,1,1,5           | 0
            "i" "j" "x"~"1" 1 1 4~"2" 1 2 -1.5~"3" 2 1 2~"4" 2 2 5     | 1
            row,col,value,note~1,1,4,a #1~1,2,-1.5,"b; c, ""d""~e"~2,1,2,~2,2,5,7 | 1
            name;j;i;Leitwert~R 1;1;1;4~C,2;2;1;-1,5~5" pipe;1;2;2~x;2;2;5 | 1
            note,value,col,row~a,4,1,1~b,-1.5,2,1~c,2,1,2~d,5,2,2      | 1
            ,row,kind,col,data~0,0,a,0,4~1,0,b,1,-1.5~2,1,c,0,2~3,1,d,1,5 | 0
            i>j>x>where~1>1>4>left edge~1>2>-1.5>b~2>1>2>c~2>2>5>d     | 1
            "i" "j" "x" "s"~"1" 1 1 4 "a b"~"2" 1 2 -1.5 ""~"3" 2 1 2 "c"~"4" 2 2 5 "d" | 1
            % symmetric pattern, rows: 2, cols: 2, nnz: 4~1 1 4~1 2 -1.5~2 1 2~2 2 5 | 1
            % shape: (4, 3)~1 1 4~1 2 -1.5~2 1 2~2 2 5                 | 1
            2 2 4~1 1 4~1 2 -1.5~2 1 2~2 2 5                           | 1
            2 2 4~0 0 4~0 1 -1.5~1 0 2~1 1 5                           | 0
            2 2 5~2 1 2~1 2 -1.5~1 1 4                                 | 1
            """)
    void aListOfEntriesIsAMatrixAndSaysItsBase(String lines, int base) throws IOException {
        List<String> notes = new ArrayList<>();
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file(lines), notes::add)))
                .isDeepEqualTo(new double[][] {{4, -1.5}, {2, 5}});
        assertThat(notes).singleElement().asString().contains("counting from " + base);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            % rows: 5~% columns: 5~1 1 4~2 2 5                  | announce 5 rows, 5 columns, but
            % Nonzeros = 3~1 1 4~2 2 5                          | announce 3 entries
            % Size = 3 2~1 1 4~2 2 5                            | announce 3 rows
            % symmetric, lower part~1 1 4~2 1 2~2 2 5~3 3 1     | lists one triangle
            % sym weighted~2 1 2~3 1 5                          | lists one triangle
            1 1 4~% name: M~% type: sparse matrix~2 2 5         | line 3: the comment
            1 1 4~%%MatrixMarket matrix coordinate real general~2 2 5 | line 2: the comment
            row,col,value,imag~1,1,4,1~2,2,5,0                  | numbers under 'imag'
            row col value note~1 1 4 a~2 2 5 b c                | line 3: there are 5 cells under 4 titles
            row,col,value,note~1,1,4,a~2,2,,b                   | line 3: the value is missing
            row,col,value,note~1,1,4,"a~2,2,5,b                 | a quote is never closed
            """)
    void aListThatMayMeanSomethingElseIsRefused(String lines, String message) {
        assertThatThrownBy(() -> MatrixFiles.readMatrix(file(lines)))
                .isInstanceOf(FileFormatException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSparseVectorIsNotTakenForThreeColumns() throws IOException {
        assertThatThrownBy(() -> MatrixFiles.readColumns(file("# nnz: 2~# rows: 3~# columns: 1~1 1 2~3 1 4")))
                .hasMessageContaining("announce 3 rows, 1 columns, 2 entries");
        assertThat(MatrixFiles.readVector(file("# loads of a symmetric frame~# rows: 2~3~4")))
                .containsExactly(3, 4);
    }

    @Test
    void aBannerWithNoFieldIsRealAndSaysSo() throws IOException {
        List<String> notes = new ArrayList<>();
        Path file = file("%%MatrixMarket matrix coordinate symmetric~2 2 3~1 1 4~2 1 -1.5~2 2 5");
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file, notes::add)))
                .isDeepEqualTo(new double[][] {{4, -1.5}, {-1.5, 5}});
        assertThat(notes).singleElement().asString().contains("no field");
    }

    @Test
    void aListOfOneTriangleIsPointedOut() throws IOException {
        List<String> notes = new ArrayList<>();
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file("1 1 4~2 1 2~2 2 5"), notes::add)))
                .isDeepEqualTo(new double[][] {{4, 0}, {2, 5}});
        assertThat(notes.getLast()).contains("one triangle only");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 1 4~1.5 2 3                                          | line 2: in a list of row, column and value, the row
            1 1 4~2 -1 3                                           | the column must be a whole number
            1 2~2 1                                                | this line has 2 numbers
            4 1 0~1 4 1~0 1 4                                      | could be a dense matrix
            2 2 5~1 1 4~1 2 1~2 2 5                                | with 5 entries, of which 3 follow
            9 9 30~1 1 4~1 2 1~2 2 5                               | with 30 entries, of which 3 follow
            1 1 4~2 2 #DIV/0!                                      | line 2: a value is '#DIV/0!'
            1 1 4~1999999999 5 1                                   | nearly all empty
            %%MatrixMarkt matrix coordinate real symmetric~1 1 1~1 1 4 | starts with %%MatrixMarket
            """)
    void aDoubtfulListIsRefused(String lines, String message) {
        assertThatThrownBy(() -> MatrixFiles.readMatrix(file(lines)))
                .isInstanceOf(FileFormatException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b~2~#DIV/0!~6             | line 3: a value is '#DIV/0!', where a spreadsheet's formula has failed
            u,v~#N/A,#N/A~1.5,2       | line 2: a value is '#N/A'
            "#WERT!"~1~2              | line 1: a value is '#WERT!'
            1 2~3 #NAME?              | line 2: a value is '#NAME?'
            Err:502~1                 | line 1: expected a number
            u,v,w~2,4,~4,6,           | line 2: column 3, 'w', is empty
            u>v>w~2>>4~4>>6           | line 2: column 2, 'v', is empty
            2,,4~4,,6                 | line 1: column 2 is empty
            1.5,2~,~3.5,4             | line 2: the row is empty
            """)
    void aHoleInATableIsRefusedAtItsLine(String lines, String message) {
        assertThatThrownBy(() -> MatrixFiles.readColumns(file(lines))).hasMessageContaining(message);
    }

    @Test
    void commentsAndTrailingSeparatorsAreNoHoles() throws IOException {
        assertThat(MatrixFiles.readVector(file("#LOADS~#Note! in kN~Load in kN~1.5,~2, # N/A~,~")))
                .containsExactly(1.5, 2);
    }
}
