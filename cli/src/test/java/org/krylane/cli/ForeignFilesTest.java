package org.krylane.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.krylane.SparseMatrix;
import org.krylane.flow.image.ImageFiles;
import org.krylane.flow.image.VoxelImage;
import org.krylane.io.MatrixFiles;
import org.krylane.perf.Archives;
import org.krylane.perf.Matrices;
import org.krylane.testing.Fixtures;
import org.krylane.testing.Launch;
import org.krylane.testing.Needs;

/** Files that SciPy, NumPy, PETSc and Pillow really write, and our files as VTK really reads them. */
class ForeignFilesTest {
    private static final String MATRIX = """
            import numpy as np, scipy.sparse as sp, scipy.io as io
            dense = np.array([[4, -1.5, 0, 0], [0, 1e-100, 0, 2], [1 / 3, 0, 5, 0], [0, 0, -7e12, 6]])
            b = np.array([1, -2.5, 1 / 7, 4e20])
            """;
    private static final double[][] DENSE = {{4, -1.5, 0, 0}, {0, 1e-100, 0, 2}, {1.0 / 3, 0, 5, 0}, {0, 0, -7e12, 6}};
    private static final double[] B = {1, -2.5, 1.0 / 7, 4e20};

    @TempDir
    Path folder;

    private List<Path> files(String prefix) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            List<Path> found = all.filter(file -> file.getFileName().toString().matches(prefix + ".*(?<!info)"))
                    .sorted()
                    .toList();
            assertThat(found).isNotEmpty();
            return found;
        }
    }

    private void checkMatricesAndVectors() throws IOException {
        for (Path file : files("a")) {
            assertThat(Fixtures.toDense(Matrices.load(file.toString())))
                    .as(file.toString())
                    .isDeepEqualTo(DENSE);
        }
        for (Path file : files("b")) {
            assertThat(Archives.readColumns(file, Archives.QUIET))
                    .as(file.toString())
                    .isDeepEqualTo(new double[][] {B});
        }
    }

    @Test
    void scipyAndNumpy() throws Exception {
        Launch.python("scipy", MATRIX + """
                import gzip, tarfile, shutil
                for form in 'csr csc coo dia'.split():
                    sp.save_npz('a-' + form, sp.coo_matrix(dense).asformat(form), compressed=form != 'csc')
                sp.save_npz('a-bsr', sp.bsr_matrix(dense, blocksize=(2, 2)))
                np.save('a-dense', np.asfortranarray(dense).astype('>f8'))
                io.hb_write('a.rua', sp.csc_matrix(dense))
                np.save('b', b)
                np.savetxt('b.csv', b, header='b')
                os.mkdir('m')
                io.mmwrite('m/m_b.mtx', b[:, None], precision=17)
                io.mmwrite('m/m.mtx', sp.coo_matrix(dense), precision=17)
                with tarfile.open('a.tar.gz', 'w:gz') as tar:
                    tar.add('m')
                shutil.copy('a.tar.gz', 'b-download')
                sp.save_npz('complex', sp.csr_matrix(dense * 1j))
                np.savez('other', x=b)
                class Pipe:
                    def __init__(self, name): self.file = open(name, 'wb', buffering=0)
                    def write(self, data): return self.file.write(data)
                    def read(self): pass
                    def flush(self): pass
                sp.save_npz(Pipe('a-streamed.npz'), sp.csr_matrix(dense), compressed=False)
                gzip.open('a-streamed.npz.gz', 'wb').write(open('a-streamed.npz', 'rb').read())
                """, folder);
        checkMatricesAndVectors();
        Run.of("eigen --count 1", folder.resolve("complex.npz")).isRefusedWith("complex");
        Run.of("info", folder.resolve("other.npz")).isRefusedWith("save_npz");
    }

    @Test
    void matlab() throws Exception {
        Launch.python("scipy", MATRIX + """
                k = sp.csc_matrix(dense)
                problem = {'title': 'x', 'id': 7, 'Zeros': k * 0, 'A': k, 'x': b * 2, 'b': b[:, None],
                           'aux': {'A': k.T, 'cell': np.array([1, 'two'], dtype=object)}}
                for packed in False, True:
                    for name, variables in {
                            'a-bare': {'K': k, 'n': 4, 'f': b}, 'a-dense': {'M': dense}, 'a-named': {'M': k.T, 'A': k},
                            'a-problem': {'Problem': problem}, 'b-problem': {'Problem': problem},
                            'b-bare': {'K': k, 'n': 4, 'f': b[:, None]}, 'b-sparse': {'b': sp.csc_matrix(b[:, None])},
                            'two': {'K': k, 'M': k}, 'complex': {'A': k * 1j}, 'logical': {'S': k != 0},
                            'narrow': {'b': np.array([[-3], [200]], dtype='i2')}}.items():
                        io.savemat(f'{name}-{packed}.mat', variables, do_compression=packed)
                open('new.mat', 'wb').write(b'MATLAB 7.3 MAT-file'.ljust(124) + bytes([0, 2]) + b'IM' + bytes(400))
                whole = bytearray(open('a-bare-True.mat', 'rb').read())
                open('cut.mat', 'wb').write(whole[:-9])
                whole[-2] ^= 1
                open('flipped.mat', 'wb').write(whole)
                """, folder);
        checkMatricesAndVectors();
        assertThat(MatrixFiles.readVector(folder.resolve("narrow-True.mat"))).containsExactly(-3, 200);
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(folder.resolve("logical-True.mat")))[2])
                .containsExactly(1, 0, 1, 0);
        assertThat(Run.of("info", folder.resolve("a-problem-True.mat")).out()).contains("the matrix is 'Problem.A'");
        Run.of("info", folder.resolve("two-True.mat")).isRefusedWith("any of 'K' (4 x 4), 'M' (4 x 4)");
        Run.of("eigen --count 1", folder.resolve("complex-False.mat")).isRefusedWith("complex");
        Run.of("info", folder.resolve("new.mat")).isRefusedWith("'-v7'");
        Run.of("info", folder.resolve("cut.mat")).isRefusedWith("cut short");
        Run.of("info", folder.resolve("flipped.mat")).isRefusedWith("damaged");
    }

    /** The sizes are those that the collection lists. */
    @Test
    void theCollectionsOwnMatlabFiles() throws IOException {
        assertThat(MatrixFiles.readMatrix(Needs.data("matlab/gyro_m.mat")))
                .extracting(SparseMatrix::rows, a -> (long) a.nonzeros())
                .containsExactly(17_361, 340_431L);
        assertThat(Run.of("solve --json", Needs.data("matlab/minsurfo.mat"))
                        .json()
                        .get("nonzeros")
                        .getAsInt())
                .isEqualTo(203_622);
    }

    @Test
    void petsc() throws Exception {
        Launch.python("scipy", MATRIX + """
                import glob
                sys.path += glob.glob('/usr/lib/petscdir/*/*-real/lib/python3/dist-packages')
                try:
                    from petsc4py import PETSc
                except ImportError:
                    sys.exit(77)
                csr = sp.csr_matrix(dense)
                a = PETSc.Mat().createAIJ(size=csr.shape, csr=(csr.indptr, csr.indices, csr.data))
                v = PETSc.Vec().createWithArray(b)
                s = PETSc.IS().createGeneral([0, 2, 3])
                for name, objects in {'a': [a], 'b': [v], 'a-with-set': [a, s, v], 'b-after-a': [a, s, v]}.items():
                    viewer = PETSc.Viewer().createBinary(name, 'w')
                    for each in objects:
                        each.view(viewer)
                    viewer.destroy()
                """, folder);
        checkMatricesAndVectors();
    }

    @Test
    void aFortranProgramsHarwellBoeingFile() throws IOException {
        Path file = Files.writeString(folder.resolve("packed"), """
                % Fields that touch, a scale factor, and a right-hand side                KEY
                             4             1             1             1             1
                RSA                        2             2             3             0
                (3I1)           (3I1)           (1P,3D9.2)          (2F4.1)
                F                          1             0
                134
                122
                 4.00D+00-1.00D+00     30.0
                 1.5  25
                """);
        assertThat(Fixtures.toDense(MatrixFiles.readMatrix(file))).isDeepEqualTo(new double[][] {{4, -1}, {-1, 3}});
        assertThat(MatrixFiles.readVector(file)).containsExactly(1.5, 2.5);
    }

    @Test
    void imagesInEveryFormAreTheSamePores() throws Exception {
        Launch.python("numpy, PIL", """
                import numpy as np, gzip, zlib, struct
                from PIL import Image
                z, y, x = np.indices((12, 5, 7))
                pore = (x + 2 * y + z * z) % 3 == 0
                grey = np.where(pore, 0, 255).astype('u1')
                wide = grey.astype('u2') * 200
                def stack(name, pages, **options):
                    pictures = [Image.fromarray(page) for page in pages]
                    pictures[0].save(name, save_all=True, append_images=pictures[1:], **options)
                for way in ['raw', 'tiff_lzw', 'tiff_adobe_deflate', 'packbits']:
                    for depth, pages in {1: ~pore, 8: grey, 16: wide}.items():
                        stack(f'i-{depth}-{way}.tif', pages, compression=way)
                stack('i-fax.tif', ~pore, compression='group4')
                black_is_zero, white_is_zero = (struct.pack('<HHIH', 262, 3, 1, tag) for tag in (1, 0))
                for depth in 1, 8, 16:
                    plain = open(f'i-{depth}-raw.tif', 'rb').read()
                    assert black_is_zero in plain
                    open(f'i-{depth}-white.tif', 'wb').write(plain.replace(black_is_zero, white_is_zero))
                open('cut.tif', 'wb').write(plain[:len(plain) // 2])
                Image.fromarray(grey[0]).save('i-imagej.tif', description='ImageJ=1.54\\nimages=12\\n')
                open('i-imagej.tif', 'ab').write(grey[1:].tobytes())
                os.mkdir('i-folder')
                for k, page in enumerate(grey):
                    Image.fromarray(page).save(f'i-folder/slice{k}.png')
                np.save('i-bool', np.asfortranarray(pore))
                np.save('i-int', wide.astype('>i4'))
                gzip.open('i-16.raw.gz', 'wb').write(wide.tobytes())
                grey.tofile('i-8.raw')
                head = 'NDims = 3\\r\\nDimSize = 7 5 12\\r\\nElementSpacing = 0.002 0.002 0.002\\r\\n'
                head += 'ElementType = MET_UCHAR\\r\\n'
                open('i.mhd', 'w').write(head + 'ElementDataFile = i-8.raw')
                local = head + 'CompressedData = True\\r\\nElementDataFile = LOCAL\\r\\n'
                open('i.mha', 'wb').write(local.encode() + zlib.compress(grey.tobytes()))
                np.save('grey', np.where(pore, x, 50 + 7 * y + x))
                """, folder);
        VoxelImage expected = VoxelImage.of(7, 5, 12, (x, y, z) -> (x + 2 * y + z * z) % 3 == 0);
        ImageFiles reader = ImageFiles.reader().withSize(7, 5, 12);
        for (Path file : files("i")) {
            assertThat(reader.read(file).image().pores()).as(file.toString()).isEqualTo(expected.pores());
        }
        assertThat(reader.withThreshold(50).read(folder.resolve("grey.npy")).image())
                .isEqualTo(expected);
        assertThat(reader.withPoreValue(255)
                        .read(folder.resolve("i-8.raw"))
                        .image()
                        .porosity())
                .isCloseTo(1 - expected.porosity(), within(1e-15));
        assertThat(reader.read(folder.resolve("i.mhd")).voxelSize()).hasValueCloseTo(2e-6, within(1e-20));
        Run.of("perm", folder.resolve("grey.npy")).isRefusedWith("needs a threshold");
        Run.of("perm", folder.resolve("cut.tif")).isRefusedWith("cut short");
        Run.of("perm --size 7x5x11", folder.resolve("i-8.raw")).isRefusedWith("420 bytes, but 7x5x11 voxels take 385");
        Run.of("perm --size 7x5x12 --pore 1", folder.resolve("i-8.raw")).isRefusedWith("the values are 0, 255");
    }

    @Test
    void vtkOpensOurFields() throws Exception {
        Launch.python("numpy", "import numpy\nnumpy.save('k', numpy.full((2, 3, 4), 5.0))", folder);
        Run.of("darcy --cell 2x1x1 --axis x", folder.resolve("k.npy"), "-o", folder.resolve("darcy.vti"))
                .out();
        Run.of("darcy --cell 2x1x1 --axis x", folder.resolve("k.npy"), "-o", folder.resolve("darcy.vtr"))
                .out();
        Run.of("perm duct:8x8x3 --axis z -o", folder.resolve("duct.vti")).out();
        String read = Launch.python("vtkmodules.vtkIOXML", """
                from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
                from vtkmodules.util.numpy_support import vtk_to_numpy
                for name, axis in ('darcy.vti', 0), ('darcy.vtr', 0), ('duct.vti', 2):
                    reader = vtkXMLGenericDataObjectReader()
                    reader.SetFileName(name)
                    reader.Update()
                    grid = reader.GetOutput()
                    cells = grid.GetCellData()
                    speed, pressure = (vtk_to_numpy(cells.GetArray(key)) for key in ('velocity', 'pressure'))
                    print(grid.GetBounds()[1], '%.4f' % speed[:, axis].mean(), '%.4f' % pressure[0])
                """, folder);
        assertThat(read.lines()).containsExactly("8.0 0.6250 0.8750", "8.0 0.6250 0.8750", "8.0 2.3814 2.5000");
    }
}
