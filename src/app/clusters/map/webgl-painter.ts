import { FAINT_OPACITY, type Dots, type Painter } from "./painter.ts";

const VERTEX = `
  attribute vec2 place;
  attribute vec4 color;
  uniform vec4 view;
  uniform vec2 dotStyle;
  varying vec4 ink;
  varying float size;
  void main() {
    gl_Position = vec4(view.xy + view.zw * place, 0.0, 1.0);
    gl_PointSize = size = 2.0 * dotStyle.x + 1.0;
    ink = vec4(color.rgb, dotStyle.y);
  }`;

const FRAGMENT = `
  precision mediump float;
  varying vec4 ink;
  varying float size;
  void main() {
    float cover = ink.a * clamp(size * (0.5 - distance(gl_PointCoord, vec2(0.5))), 0.0, 1.0);
    gl_FragColor = vec4(ink.rgb * cover, cover);
  }`;

/** Undefined where there is no WebGL. */
export function webglPainter(canvas: HTMLCanvasElement): Painter | undefined {
  const gl = canvas.getContext("webgl", { antialias: false, depth: false });
  const program = gl?.createProgram();
  if (!gl || !program) return undefined;
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) return undefined;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return undefined;
  gl.useProgram(program);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  const [places, colors] = (
    [
      ["place", 2, gl.FLOAT],
      ["color", 4, gl.UNSIGNED_BYTE],
    ] as const
  ).map(([name, size, type]) => {
    const [buffer, attribute] = [gl.createBuffer(), gl.getAttribLocation(program, name)];
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.enableVertexAttribArray(attribute);
    gl.vertexAttribPointer(attribute, size, type, true, 0, 0);
    return buffer;
  });
  const [view, dotStyle] = ["view", "dotStyle"].map((name) => gl.getUniformLocation(program, name));
  let loaded: Dots | undefined;
  return {
    paint(dots, { left, top, scale, radius, faintRadius, opacity }) {
      for (const [buffer, data] of dots === loaded
        ? []
        : ([
            [places, dots.xy],
            [colors, dots.colors],
          ] as const)) {
        gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
        gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
      }
      loaded = dots;
      const { width, height } = canvas;
      gl.viewport(0, 0, width, height);
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.uniform4f(
        view,
        (2 * left) / width - 1,
        1 - (2 * top) / height,
        (2 * scale) / width,
        (-2 * scale) / height,
      );
      gl.uniform2f(dotStyle, faintRadius, FAINT_OPACITY);
      gl.drawArrays(gl.POINTS, 0, dots.faint);
      gl.uniform2f(dotStyle, radius, opacity);
      gl.drawArrays(gl.POINTS, dots.faint, dots.xy.length / 2 - dots.faint);
    },
    close: () => gl.getExtension("WEBGL_lose_context")?.loseContext(),
  };
}

/** Whether WebGL is missing, or runs without a graphics card. It is then slower for many dots than setting pixels is. */
export function lacksGraphicsCard(): boolean {
  const gl = document.createElement("canvas").getContext("webgl", { failIfMajorPerformanceCaveat: true });
  const info = gl?.getExtension("WEBGL_debug_renderer_info");
  const renderer = info ? String(gl?.getParameter(info.UNMASKED_RENDERER_WEBGL)) : "";
  gl?.getExtension("WEBGL_lose_context")?.loseContext();
  return !gl || /swiftshader|llvmpipe|software/i.test(renderer);
}
