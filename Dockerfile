FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/iceprop \
    && /opt/iceprop/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[s3]"

FROM python:3.11-slim-bookworm
# WeasyPrint sets the report's text with Pango. The font is for Chinese, Japanese and Korean names.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
        fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 iceprop \
    && install -d -o iceprop -m 700 /data
COPY --from=build /opt/iceprop /opt/iceprop
ENV PATH=/opt/iceprop/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    ICEPROP_DATA_DIR=/data \
    ICEPROP_BIND=0.0.0.0:8000 \
    ICEPROP_ALIVE_FILE=/tmp/alive
USER 10001
WORKDIR /home/iceprop
VOLUME /data
EXPOSE 8000
CMD ["iceprop", "serve", "--host", "0.0.0.0"]
