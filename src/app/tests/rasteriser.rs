//! Paints egui's triangles for the picture tests, which so need neither a graphics driver nor a long build of one.
//! It blends as egui's own painters do: premultiplied colours, in gamma space.

use egui::epaint::{ImageData, Primitive, Vertex};
use egui::{Color32, ColorImage, Pos2, Rect, TextureId, TexturesDelta, pos2};
use image::RgbaImage;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Rasteriser {
    textures: FxHashMap<TextureId, ColorImage>,
}

impl egui_kittest::TestRenderer for Rasteriser {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        for (&id, changes) in &delta.set {
            for change in changes {
                let ImageData::Color(patch) = &change.image;
                let Some([left, top]) = change.pos else {
                    self.textures.insert(id, (**patch).clone());
                    continue;
                };
                let texture = self.textures.get_mut(&id).unwrap();
                for (at, &colour) in patch.pixels.iter().enumerate() {
                    texture[(left + at % patch.width(), top + at / patch.width())] = colour;
                }
            }
        }
        delta.clear();
    }

    fn render(
        &mut self,
        ctx: &egui::Context,
        output: &egui::FullOutput,
    ) -> Result<RgbaImage, String> {
        assert_eq!(ctx.pixels_per_point(), 1.0);
        let screen = ctx.content_rect();
        let mut picture = RgbaImage::new(screen.width() as u32, screen.height() as u32);
        for clipped in ctx.tessellate(output.shapes.clone(), 1.0) {
            let Primitive::Mesh(mesh) = clipped.primitive else {
                return Err("only meshes can be painted".to_owned());
            };
            let clip = clipped.clip_rect.intersect(screen);
            for corners in mesh.triangles() {
                let corners = corners.map(|at| mesh.vertices[at as usize]);
                fill(
                    &mut picture,
                    corners,
                    clip,
                    &self.textures[&mesh.texture_id],
                );
            }
        }
        Ok(picture)
    }
}

fn fill(picture: &mut RgbaImage, corners: [Vertex; 3], clip: Rect, texture: &ColorImage) {
    let places = corners.map(|corner| corner.pos);
    let area = Rect::from_points(&places).expand(0.5).intersect(clip);
    for y in area.top().round() as u32..area.bottom().round() as u32 {
        for x in area.left().round() as u32..area.right().round() as u32 {
            let Some(weights) = weights(places, x, y) else {
                continue;
            };
            let mix = |of: &dyn Fn(&Vertex) -> f32| -> f32 {
                (0..3).map(|at| weights[at] * of(&corners[at])).sum()
            };
            let texel = nearest(texture, pos2(mix(&|c| c.uv.x), mix(&|c| c.uv.y)));
            let ink = [0, 1, 2, 3].map(|channel| {
                mix(&|corner| corner.color[channel].into()) * f32::from(texel[channel]) / 255.0
            });
            for (paper, tint) in picture.get_pixel_mut(x, y).0.iter_mut().zip(ink) {
                *paper = (tint + f32::from(*paper) * (1.0 - ink[3] / 255.0)).round() as u8;
            }
        }
    }
}

/// How much each corner counts at a pixel, if the pixel is in the triangle. It is sampled just off its centre, so that
/// of two triangles that share an edge through the centre, exactly one has it.
fn weights(corners: [Pos2; 3], x: u32, y: u32) -> Option<[f32; 3]> {
    let (x, y) = (f64::from(x) + 0.500_013, f64::from(y) + 0.500_007);
    let from_pixel = corners.map(|at| (f64::from(at.x) - x, f64::from(at.y) - y));
    let facing = [(1, 2), (2, 0), (0, 1)]
        .map(|(a, b)| from_pixel[a].0 * from_pixel[b].1 - from_pixel[a].1 * from_pixel[b].0);
    let weights = facing.map(|part| (part / facing.iter().sum::<f64>()) as f32);
    (weights.iter().all(|weight| (0.0..=1.0).contains(weight))).then_some(weights)
}

fn nearest(texture: &ColorImage, uv: Pos2) -> Color32 {
    let along = |share: f32, size: usize| ((share * size as f32) as usize).min(size - 1);
    texture[(along(uv.x, texture.width()), along(uv.y, texture.height()))]
}
