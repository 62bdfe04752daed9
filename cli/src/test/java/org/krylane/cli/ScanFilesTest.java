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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.krylane.flow.Axis;
import org.krylane.flow.image.ImageFiles;
import org.krylane.flow.image.Scan;
import org.krylane.flow.image.VoxelImage;
import org.krylane.testing.Launch;

/** One small rock in the forms that VTK and Pillow write, and under the headers that people add. */
class ScanFilesTest {
    private static final String PYTHON = """
            import numpy as np, gzip
            z, y, x = np.indices((12, 5, 7))
            pore = (x + 2 * y + z * z) % 3 == 0
            grey = np.where(pore, 0, 255).astype('u1')
            """;
    private static final VoxelImage ROCK = VoxelImage.of(7, 5, 12, (x, y, z) -> (x + 2 * y + z * z) % 3 == 0);
    private static final VoxelImage LONG = ROCK.withVoxelShape(2, 3, 5);

    @TempDir
    Path folder;

    private Scan read(String name) throws IOException {
        return ImageFiles.reader().read(folder.resolve(name));
    }

    /** Each file whose name starts with i is the rock in voxels of 2 x 3 x 5 um. */
    private void checkCalibrated(int count) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            List<String> names = all.map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith("i"))
                    .toList();
            assertThat(names).hasSize(count);
            for (String name : names) {
                Scan scan = read(name);
                assertThat(scan.image().pores()).as(name).isEqualTo(ROCK.pores());
                assertThat(scan.voxelSize()).as(name).hasValueCloseTo(2e-6, within(1e-12));
                assertThat(scan.image().aspect(Axis.Y)).as(name).isCloseTo(1.5, within(1e-6));
                assertThat(scan.image().aspect(Axis.Z)).as(name).isCloseTo(2.5, within(1e-6));
            }
        }
    }

    @Test
    void vtkImagesInEveryEncoding() throws Exception {
        Launch.python("vtkmodules.vtkIOXML", PYTHON + """
                import itertools
                from vtkmodules.vtkCommonDataModel import vtkImageData
                from vtkmodules.vtkIOXML import vtkXMLImageDataWriter
                from vtkmodules.vtkIOLegacy import vtkDataSetWriter
                from vtkmodules.util.numpy_support import numpy_to_vtk
                def image(cells, kind, marked=True, others=1):
                    made = vtkImageData()
                    made.SetExtent(2, 8 + cells, 0, 4 + cells, 0, 11 + cells)
                    made.SetSpacing(2e-6, 3e-6, 5e-6)
                    data = made.GetCellData() if cells else made.GetPointData()
                    for name, values in [('depth', z * 1.0)] * others + [('solid', grey.astype(kind))]:
                        array = numpy_to_vtk(values.ravel(), deep=1)
                        array.SetName(name)
                        array.GetRange()
                        data.AddArray(array)
                    if marked: data.SetActiveScalars('solid')
                    return made
                def write(writer, name, made):
                    writer.SetFileName(name)
                    writer.SetInputData(made)
                    writer.Write()
                for k, (mode, encoded, packed, cells) in enumerate(itertools.product(range(3), *[(0, 1)] * 3)):
                    writer = vtkXMLImageDataWriter()
                    writer.SetDataMode(mode)
                    writer.SetEncodeAppendedData(encoded)
                    writer.SetCompressorType(packed)
                    writer.SetBlockSize(120 if cells else 128)
                    writer.SetHeaderType(64 if k % 3 else 32)
                    writer.SetByteOrder(k % 5 % 2)
                    write(writer, f'i{k}.vti', image(cells, ['u1', 'i2', 'f4'][k % 3]))
                for k, (mode, cells, kind) in enumerate(itertools.product((1, 2), (0, 1), ('u1', 'i4', 'f8'))):
                    writer = vtkDataSetWriter()
                    writer.SetFileType(mode)
                    write(writer, f'i{k}.vtk', image(cells, kind, k != 4, k % 2))
                write(vtkXMLImageDataWriter(), 'i-unmarked.vti', image(1, 'u1', False, 0))
                write(vtkXMLImageDataWriter(), 'two.vti', image(1, 'u1', False))
                writer = vtkXMLImageDataWriter()
                writer.SetCompressorTypeToLZ4()
                write(writer, 'lz4.vti', image(1, 'u1'))
                """, folder);
        checkCalibrated(37);
        Run.of("perm", folder.resolve("two.vti")).isRefusedWith("could be 'depth' or 'solid'");
        Run.of("perm", folder.resolve("lz4.vti")).isRefusedWith("save it with zlib");
    }

    @Test
    void nrrdAndCalibratedTiff() throws Exception {
        Launch.python("numpy, PIL", PYTHON + """
                from PIL import Image
                def nrrd(name, fields, data=b''):
                    header = f'NRRD0004;# a rock;{fields.rstrip(";")};;'
                    open(name, 'wb').write(header.replace(';', '\\n').encode() + data)
                plain = 'dimension: 3;sizes: 7 5 12;by:=me;'
                turned = 'space: LPS;space directions: (0,2,0) (-3, 0, 0) (0,0,5);space units: "um" "um" "um";'
                nrrd('i-raw.nrrd', plain + turned + 'type: unsigned char;encoding: raw', grey.tobytes())
                nrrd('i-gzip.nrrd', plain + 'spacings: 2 3 0.005;units: "um" "microns" "mm";type: uint16_t;endian: big;'
                     'encoding: gzip;byte skip: 2', gzip.compress(b'ab' + grey.astype('>u2').tobytes()))
                nrrd('i-text.nrrd', 'dimension: 4;sizes: 1 7 5 12;kinds: scalar domain domain domain;type: float;'
                     'axis mins: nan 0 0 0;axis maxs: nan 14 15 55;centers: ??? cell cell node;encoding: ascii',
                     ' '.join(map(str, grey.ravel())).encode())
                open('data', 'wb').write(b'a line\\nxyz' + grey.tobytes())
                apart = plain + 'spacings: .002 .003 .005;type: uint8;encoding: raw;data file: ./data;'
                nrrd('i-skip.nhdr', apart + 'line skip: 1;byte skip: 3')
                nrrd('i-tail.nhdr', apart + 'byte skip: -1')
                nrrd('sheared.nrrd', plain + 'space directions: (1,0,0) (1,1,0) (0,0,1);type: uint8;encoding: raw',
                     grey.tobytes())
                nrrd('colour.nrrd', 'dimension: 3;sizes: 3 7 20;kinds: RGB-color space space;type: uint8;encoding: raw',
                     grey.tobytes())
                def tiff(name, description):
                    first, *rest = map(Image.fromarray, grey)
                    first.save(name, save_all=True, append_images=rest, description=description,
                               x_resolution=1 / 2, y_resolution=1 / 3)
                tiff('i-micron.tif', 'ImageJ=1.54f\\nimages=12\\nunit=micron\\nspacing=5.0\\n')
                tiff('i-escaped.tif', 'ImageJ=1.54f\\nunit=\\\\u00B5m\\nzunit=nm\\nspacing=5000\\n')
                tiff('i-ome.tif', '<OME><Pixels PhysicalSizeX="2" PhysicalSizeY="3" PhysicalSizeZ="5"/></OME>')
                tiff('printer.tif', 'ImageJ=1.54f\\nunit=inch\\n')
                tiff('film.tif', 'ImageJ=1.54f\\nimages=12\\nslices=4\\nframes=3\\n')
                """, folder);
        checkCalibrated(8);
        assertThat(read("printer.tif").voxelSize()).isEmpty();
        assertThat(read("printer.tif").image()).isEqualTo(ROCK);
        Run.of("perm", folder.resolve("film.tif")).isRefusedWith("in time");
        Run.of("perm", folder.resolve("sheared.nrrd")).isRefusedWith("right angles");
        Run.of("perm", folder.resolve("colour.nrrd")).isRefusedWith("one value for each voxel");
    }

    @Test
    void foldersOfPalettesGapsAndStrays() throws Exception {
        Launch.python("numpy, PIL", PYTHON + """
                from PIL import Image
                def slices(name, names, flips=True):
                    os.mkdir(name)
                    for k, file in enumerate(names):
                        flip = flips and k % 2
                        picture = Image.fromarray((pore[k] == flip).astype('u1'), 'P')
                        picture.putpalette([200, 40, 40, 0, 0, 0] if flip else [0, 0, 0, 200, 40, 40])
                        if file: picture.save(f'{name}/{file}')
                for kind in 'png tif bmp gif'.split():
                    slices(kind, [f'rock2_{5 * k}.{kind}' for k in range(12)])
                slices('same', [f'{k}.png' for k in range(12)], False)
                slices('gap', [k not in (4, 5) and f's{k:02}.png' for k in range(12)])
                slices('two', [f'{"ab"[k % 2]}{k}.png' for k in range(12)])
                slices('stray', [f's{k}.png' for k in range(12)])
                Image.new('RGB', (3, 3), 'red').save('stray/overview.png')
                """, folder);
        for (String name : List.of("png", "tif", "bmp", "gif", "same", "stray")) {
            assertThat(read(name).image()).as(name).isEqualTo(ROCK);
            assertThat(read(name).warnings()).hasSize(name.equals("stray") ? 1 : 0);
        }
        assertThat(read("stray").warnings().getFirst()).contains("'overview.png'");
        assertThat(Run.of("diffuse", folder.resolve("gap")).err()).contains("'s03.png' and 's06.png' (numbers 4 to 5)");
        assertThat(ImageFiles.reader()
                        .withPoreValue(1)
                        .read(folder.resolve("same"))
                        .image()
                        .porosity())
                .isCloseTo(1 - ROCK.porosity(), within(1e-15));
        Run.of("perm --pore 1", folder.resolve("png")).isRefusedWith("palettes differ");
        Run.of("perm", folder.resolve("two")).isRefusedWith("two series");
    }

    /** The rock, with its pores stored as 200 to 204 and the rest as 0 to 6. A semicolon stands for a line end. */
    private Path header(String lines) throws IOException {
        byte[] voxels = new byte[420];
        for (int k = 0; k < voxels.length; k++) {
            voxels[k] = (byte) (ROCK.pores().get(k) ? 200 + k % 5 : k % 7);
        }
        Files.write(folder.resolve("rock.raw"), voxels);
        String head = "ObjectType = Image;NDims = 3;ElementType = MET_UCHAR;DimSize = 7 5 12 // x y z;"
                + "ElementSize = 2 3 5;Offset = 0 0 0;ElementDataFile = rock.raw;;";
        return Files.writeString(folder.resolve("rock.mhd"), (head + lines).replace(';', '\n'));
    }

    @Test
    void pnextractsLinesAreObeyedInTheirOrder() throws IOException {
        ImageFiles reader = ImageFiles.reader();
        assertThat(reader.read(header("''' notes;crop nothing here;''';//direction z;_____;threshold 200 204;"
                                + "write copy.tif;title: net;write_radius: true"))
                        .image())
                .isEqualTo(LONG);
        assertThat(reader.read(header("replaceRange 0 6 9;replaceRange 200 255 3;void_range 1 3"))
                        .image())
                .isEqualTo(LONG);
        Scan turned = reader.read(header("Unit = 1e-9;pore 200 255;direction z;cropD 1 0 2  9 5 7"));
        assertThat(turned.image())
                .isEqualTo(VoxelImage.of(8, 5, 5, (x, y, z) -> ROCK.isPore(z + 2, y, x + 1))
                        .withVoxelShape(1, 1.5 / 2.5, 1 / 2.5));
        assertThat(turned.voxelSize()).hasValueCloseTo(5e-9, within(1e-20));
        Scan overruled = reader.withThreshold(100).read(header("threshold 200 204"));
        assertThat(overruled.image().porosity()).isCloseTo(1 - ROCK.porosity(), within(1e-15));
        assertThat(overruled.warnings()).singleElement().asString().contains("replaces");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pore 200 204;medianFilter 1          | 'medianFilter' is not supported
            treshold 200 204                     | 'treshold 200 204' is not supported
            title: net;threshold 200 204         | comes after 'title'
            pore 200 204;crop 0 0 0 8 5 12       | outside the 7x5x12 image
            pore 200 204;crop 0 0 0 7 5 12 2 255 | is not supported
            TransformMatrix = 1 0 0 1 1 0 0 0 1  | right angles
            Comment = grey                       | suggests a threshold of 103, for a porosity of 0.66
            """)
    void whatIsNotObeyedIsRefused(String lines, String message) throws IOException {
        Run.of("perm", header(lines)).isRefusedWith(message);
    }

    @ParameterizedTest
    @CsvSource({"' '", "','", "'\r\n'", "'.0e+00;'"})
    void voxelsMayBeText(String separator) throws IOException {
        StringBuilder text = new StringBuilder("# a rock\n");
        for (int k = 0; k < 420; k++) {
            text.append(ROCK.pores().get(k) ? 0 : 1).append(separator);
        }
        Path file = Files.writeString(folder.resolve("rock.txt"), text);
        assertThat(ImageFiles.reader().withSize(7, 5, 12).read(file).image()).isEqualTo(ROCK);
        Run.of("perm --size 7x5x11", file).isRefusedWith("more than the 385 voxels");
        Run.of("perm --size 7x5x13", file).isRefusedWith("ends after 420 of its 455 voxels");
    }

    @Test
    void whatLooksWrongIsWarnedOf() throws Exception {
        Launch.python("numpy", PYTHON + """
                np.save('rock', grey)
                np.save('inverted', 255 - grey)
                z, y, x = np.indices((30, 9, 30))
                np.save('plug', ((x + 2 * y + z) % 4 > 0) * (np.hypot(x - 14.5, z - 14.5) < 10) * 1)
                """, folder);
        assertThat(Run.of("diffuse --axis y", folder.resolve("plug.npy")).err())
                .contains("air surrounds a cylinder or block along y", "--crop 8:22,0:9,8:22");
        assertThat(Run.of("diffuse --axis y --crop 8:22,0:9,8:22", folder.resolve("plug.npy"))
                        .err())
                .doesNotContain("air", "--pore");
        assertThat(Run.of("diffuse", folder.resolve("inverted.npy")).err()).contains("--pore");
        assertThat(Run.of("diffuse --pore 0", folder.resolve("inverted.npy")).err())
                .doesNotContain("--pore");
        assertThat(Run.of("diffuse --voxel 5.3", folder.resolve("rock.npy")).err())
                .contains("give 5.3um");
        assertThat(Run.of("diffuse --voxel 5.3e-6", folder.resolve("rock.npy")).err())
                .doesNotContain("--voxel");
    }

    @Test
    void legacyVtkWithFieldsAndEmptySectionsAndAStaleMark() throws Exception {
        Launch.python("vtkmodules.vtkIOLegacy", PYTHON + """
                from vtkmodules.vtkCommonCore import vtkStringArray, vtkBitArray
                from vtkmodules.vtkCommonDataModel import vtkImageData
                from vtkmodules.vtkIOLegacy import vtkStructuredPointsWriter
                from vtkmodules.util.numpy_support import numpy_to_vtk
                image = vtkImageData()
                image.SetDimensions(7, 5, 12)
                image.SetSpacing(2, 3, 5)
                image.GetPointData().SetScalars(numpy_to_vtk(grey.ravel(), deep=1))
                times = numpy_to_vtk(np.arange(24.0).reshape(12, 2), deep=1)
                notes, flags = vtkStringArray(), vtkBitArray()
                times.SetComponentName(0, 'start')
                for text in 'POINT_DATA 3', '', 100 * 'long': notes.InsertNextValue(text)
                for k in range(11): flags.InsertNextValue(k % 2)
                for name, array in ('times', times), ('notes', notes), ('flags', flags):
                    array.SetName(name)
                    image.GetFieldData().AddArray(array)
                for kind in 1, 2:
                    writer = vtkStructuredPointsWriter()
                    writer.SetInputData(image)
                    writer.SetFileType(kind)
                    writer.SetFileName(f'i{kind}.vtk')
                    writer.Write()
                    data = open(f'i{kind}.vtk', 'rb').read()
                    data = data.replace(b'POINT_DATA 420', b'CELL_DATA 264\\nPOINT_DATA 420')
                    open(f'i{kind}-empty.vtk', 'wb').write(data)
                def vti(name, marked, *arrays):
                    open(name, 'w').write('<VTKFile type="ImageData">'
                        + '<ImageData WholeExtent="0 6 0 4 0 11" Spacing="2 3 5">'
                        + f'<PointData Scalars="{marked}">'
                        + ''.join(f'<DataArray Name="{n}" format="ascii">{v}</DataArray>' for n, v in arrays)
                        + '</PointData></ImageData></VTKFile>')
                values = ' '.join(map(str, grey.ravel()))
                vti('i-stale.vti', 'gone', ('phase', values))
                vti('i-second.vti', 'phase', ('speed', 420 * 'nan '), ('phase', values))
                """, folder);
        checkCalibrated(6);
    }

    @Test
    void imageJsMicrometresGoWithAResolutionInCentimetres() throws Exception {
        Launch.python("PIL", PYTHON + """
                from PIL import Image
                pages = [Image.fromarray(page) for page in grey]
                for unit, tag, per in ('um', 3, 1e4), ('micron', 3, 1e4), ('um', 1, 1), ('um', 2, 1), ('cm', 3, 1e4):
                    text = f'ImageJ=1.54\\nimages=12\\nunit={unit}\\nspacing={5e-4 if unit == "cm" else 5}\\n'
                    pages[0].save(f'i-{unit}{tag}.tif', save_all=True, append_images=pages[1:], description=text,
                        resolution_unit=tag, x_resolution=per / 2, y_resolution=per / 3)
                """, folder);
        checkCalibrated(5);
    }

    /** Pillow widens each level by 256. The other two files have the same levels by 257 and by 1. */
    @Test
    void aPaletteTiffKeepsEveryGreyLevel() throws Exception {
        Launch.python("PIL", """
                from PIL import Image
                picture = Image.frombytes('P', (16, 16), bytes(range(256)))
                picture.putpalette([255 - k for k in range(256) for _ in range(3)])
                picture.save('256.tif')
                def table(by): return b''.join((by * (255 - k)).to_bytes(2, 'little') for k in range(256))
                data = open('256.tif', 'rb').read()
                assert data.count(table(256)) == 3
                for by in 1, 257: open(f'{by}.tif', 'wb').write(data.replace(table(256), table(by)))
                """, folder);
        for (String name : List.of("1.tif", "256.tif", "257.tif")) {
            for (int level : new int[] {1, 98, 255}) {
                assertThat(ImageFiles.reader()
                                .withThreshold(level)
                                .read(folder.resolve(name))
                                .image()
                                .porosity())
                        .as(name)
                        .isEqualTo(level / 256.0);
            }
        }
    }
}
