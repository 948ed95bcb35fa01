/* A small ray tracer. The sea is the plane y = 0, and the camera looks along z. */
#include <math.h>

#include "demo/clip.h"

#define TURN 6.2831853F

enum { BALLS = 4, BOUNCES = 3 };

typedef struct {
    float x, y, z;
} triple;

typedef struct {
    triple centre;
    float radius;
    triple tint;
    float glow;
} ball;

typedef struct {
    float phase; /* one turn over the clip, so that it loops */
    ball balls[BALLS];
} scene;

static triple add_scaled(triple a, triple b, float factor) {
    return (triple){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static triple product(triple a, triple b) {
    return (triple){a.x * b.x, a.y * b.y, a.z * b.z};
}

static float dot(triple a, triple b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static triple unit(triple a) {
    return add_scaled((triple){0}, a, 1 / sqrtf(dot(a, a)));
}

static triple mix(triple a, triple b, float share) {
    return add_scaled(a, add_scaled(b, a, -1), fminf(fmaxf(share, 0), 1));
}

static triple sky(triple ray) {
    const float toward_sun = dot(ray, unit((triple){-0.36F, 0.085F, 1}));
    const float up = fabsf(ray.y);
    triple colour = mix((triple){1.0F, 0.36F, 0.08F}, (triple){0.42F, 0.10F, 0.26F}, up * 6);
    colour = mix(colour, (triple){0.02F, 0.05F, 0.24F}, up * 3 - 0.35F);

    const float u = ray.x / (up + 0.12F);
    const float v = ray.z / (up + 0.12F);
    const float cloud = sinf(u * 1.1F + 2 * sinf(v * 1.7F)) * sinf(v * 2.9F + sinf(u * 2.3F) + 1);
    colour = mix(colour, (triple){1.0F, 0.42F, 0.32F}, (cloud - 0.3F) * fminf(up * 7, 0.6F));

    colour = add_scaled(colour, (triple){1.0F, 0.55F, 0.15F}, 0.9F * expf((toward_sun - 1) * 45));
    return mix(colour, (triple){6, 5, 2.6F}, (toward_sun - 0.9984F) * 4000);
}

static triple sea_normal(triple at, float phase, float distance) {
    triple normal = {0, 1 + distance * 0.05F, 0};
    for (int wave = 1; wave <= 6; wave++) {
        const triple along = {sinf((float)wave * 2.4F) * 0.8F, 0, cosf((float)wave * 0.4F - 1)};
        const float slope = cosf(dot(along, at) * (float)(wave + 1) * 1.3F + phase * (float)wave);
        normal = add_scaled(normal, along, 0.028F * slope);
    }
    return unit(normal);
}

/* Shortens `distance` to the first ball in the way, if there is one. */
static const ball *nearest_ball(const scene *world, triple from, triple ray, float *distance) {
    const ball *nearest = NULL;
    for (const ball *b = world->balls; b < world->balls + BALLS; b++) {
        const triple offset = add_scaled(b->centre, from, -1);
        const float along = dot(offset, ray);
        const float inside = b->radius * b->radius - dot(offset, offset) + along * along;
        if (inside > 0 && along > 0 && along - sqrtf(inside) < *distance) {
            *distance = along - sqrtf(inside);
            nearest = b;
        }
    }
    return nearest;
}

static triple trace(const scene *world, triple from, triple ray) {
    triple light = {0};
    triple filter = {1, 1, 1};
    for (int bounce = 0; bounce < BOUNCES; bounce++) {
        float distance = ray.y < -0.002F && from.y > 0.001F ? -from.y / ray.y : INFINITY;
        const ball *hit = nearest_ball(world, from, ray, &distance);
        if (isinf(distance)) {
            break;
        }
        from = add_scaled(from, ray, distance);
        const triple normal = hit != NULL ? unit(add_scaled(from, hit->centre, -1))
                                          : sea_normal(from, world->phase, distance);
        const float facing = fabsf(dot(ray, normal));
        const triple body = hit != NULL ? hit->tint : (triple){0.01F, 0.06F, 0.11F};
        light = add_scaled(light, product(filter, body), (hit != NULL ? hit->glow : 1) * facing);
        filter = product(filter, mix(hit != NULL ? hit->tint : (triple){0.1F, 0.12F, 0.16F},
                                     (triple){0.9F, 0.9F, 0.9F}, powf(1 - facing, 4)));
        ray = add_scaled(ray, normal, 2 * facing);
    }
    return add_scaled(light, product(filter, sky(ray)), 1);
}

static scene scene_at(uint32_t index) {
    static const triple tints[] = {{0.1F, 0.8F, 0.7F}, {1.0F, 0.7F, 0.1F}, {0.9F, 0.1F, 0.3F}};
    scene world = {.phase = TURN * (float)index / CLIP_FRAMES};
    const triple centre = {0.7F, 1.3F + 0.08F * sinf(2 * world.phase), 7};
    world.balls[0] = (ball){centre, 1, {0.9F, 0.9F, 0.95F}, 0.02F};
    for (int i = 1; i < BALLS; i++) {
        const float angle = world.phase + TURN * (float)i / (BALLS - 1);
        const triple orbit = {cosf(angle), 0.3F * cosf(angle + 0.5F), sinf(angle)};
        world.balls[i] = (ball){add_scaled(centre, orbit, 1.65F), 0.27F, tints[i - 1], 0.7F};
    }
    return world;
}

static uint8_t expose(float light) {
    return (uint8_t)(255 * powf(1 - expf(-1.7F * light), 0.62F));
}

void clip_draw(void *context, uint32_t index, psxfmv_picture *picture) {
    (void)context;
    const scene world = scene_at(index);
    const float width = (float)picture->width;
    const float height = (float)picture->height;
    uint8_t *pixel = picture->pixels;
    for (unsigned y = 0; y < picture->height; y++) {
        for (unsigned x = 0; x < picture->width; x++) {
            triple light = {0};
            for (int corner = 0; corner < 2; corner++) {
                const float within = 0.25F + 0.5F * (float)corner;
                const triple ray = {(float)x + within - width / 2,
                                    height * 0.54F - (float)y - within, width};
                light = add_scaled(light, trace(&world, (triple){0, 1.1F, 0}, unit(ray)), 0.5F);
            }
            *pixel++ = expose(light.x);
            *pixel++ = expose(light.y);
            *pixel++ = expose(light.z);
        }
    }
}
